"""Which loom weaves what, and when."""
