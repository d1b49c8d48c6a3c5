"""The load report: the hours that the orders need, by machine group and week."""
