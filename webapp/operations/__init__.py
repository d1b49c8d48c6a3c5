"""Keeping a server running: backups, upgrades, health and response headers."""
