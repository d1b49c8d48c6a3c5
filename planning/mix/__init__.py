"""What to make in a period, and what each fabric and each machine earns."""
