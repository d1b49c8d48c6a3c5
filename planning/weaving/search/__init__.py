"""Simulated annealing over loom sequences and run lengths, compiled with numba."""
