"""The pages that looms, the dye house and knitting share."""
