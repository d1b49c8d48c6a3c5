"""The knitting benchmarks."""
