"""Simulated annealing over the order in which lots are started, compiled with numba."""
