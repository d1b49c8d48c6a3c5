"""The dye house's machines and recipes."""
