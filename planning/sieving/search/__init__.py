"""The compiled parts: annealing for plans, and prices for a bound."""
