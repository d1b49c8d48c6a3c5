"""One module for each aim, in the order in which they are met."""
