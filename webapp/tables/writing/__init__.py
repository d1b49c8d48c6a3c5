"""From rows to workbooks and CSV files."""
