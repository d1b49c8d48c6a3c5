"""Measures plan quality, speed and memory. Not part of the installed package."""
