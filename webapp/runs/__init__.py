"""One record of a solve, one way to execute it, and its pages and downloads."""
