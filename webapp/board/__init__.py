"""A plan's life after solving: edits, publishing, progress, re-plans and promises."""
