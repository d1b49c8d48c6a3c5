"""A plan as bars on machines: what editing, re-planning and promising share in every department."""
