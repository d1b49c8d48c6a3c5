"""Plants, their members and calendars, and how a table's columns are declared."""
