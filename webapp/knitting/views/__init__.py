"""The knitting department's own pages."""
