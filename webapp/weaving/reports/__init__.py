"""From a checked plan to its report."""
