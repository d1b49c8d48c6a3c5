"""Keeps the translations in step with the source. It needs no gettext tools."""
