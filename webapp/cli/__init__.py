"""The millplan command."""
