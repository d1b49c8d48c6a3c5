"""Product mix and margins."""
