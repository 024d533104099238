"""A case as one HTML page, to keep, print or publish."""
