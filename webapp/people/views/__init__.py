"""The pages of `webapp.people`."""
