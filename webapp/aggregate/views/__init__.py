"""Ranking the goals."""
