"""The benchmark of the `dye` planner."""
