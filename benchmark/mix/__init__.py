"""The benchmark of the `mix` planner."""
