"""Staffing and material, month by month."""
