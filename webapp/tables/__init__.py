"""One editor, one importer and one exporter for every table."""
