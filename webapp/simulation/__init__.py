"""The plant simulation."""
