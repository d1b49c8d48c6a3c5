"""Cylinder setups and loads on circular knitting machines."""
