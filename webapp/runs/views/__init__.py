"""Starting a run, watching it, and reading its result."""
