"""From users' files to rows, or to faults that name the cell."""
