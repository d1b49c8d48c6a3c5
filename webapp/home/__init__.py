"""The pages that tie the departments together."""
