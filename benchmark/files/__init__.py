"""Importing a large order book."""
