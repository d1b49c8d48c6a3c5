"""Invitations, forgotten passwords, and the administrator's list of accounts."""
