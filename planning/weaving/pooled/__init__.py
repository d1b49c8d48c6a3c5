"""The rough cut: each fabric group is one machine, with the summed speed of its looms."""
