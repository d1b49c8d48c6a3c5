"""A grain plant's mill and sieves."""
