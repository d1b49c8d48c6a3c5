"""The dye house: which machine takes which lot, and when."""
