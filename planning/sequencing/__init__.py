"""The order of jobs on one work centre."""
