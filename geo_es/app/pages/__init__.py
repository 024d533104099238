"""One module for each page, and the panels that only it has."""
