"""The sieve planner, beside the textbook model."""
