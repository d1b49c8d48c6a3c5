"""A make-to-order plant, played through a year under two levels of control."""
