"""A table's dates, times and zones."""
