"""The figures of a sieve plan and of the processes."""
