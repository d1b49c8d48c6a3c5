"""The benchmark of the `weave` planner."""
