"""The pages that change the plant from a sieve plan, and the charts of its processes."""
