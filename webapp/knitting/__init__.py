"""Knitting: cylinders, circular machines, and their setup plans."""
