"""The pages of the editor, the importer and the exporter."""
