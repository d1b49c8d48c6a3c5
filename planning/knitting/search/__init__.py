"""The compiled search. It changes a few machines, then loads them by a small exact LP."""
