"""Which mill-and-sieve process runs each day."""
