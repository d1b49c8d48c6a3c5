"""The weaving department."""
