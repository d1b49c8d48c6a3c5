"""Benchmarks of the aggregate plan."""
