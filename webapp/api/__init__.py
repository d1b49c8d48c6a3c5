"""The REST API, through which another program works with one plant."""
