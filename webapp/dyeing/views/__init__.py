"""The dye house's own pages."""
