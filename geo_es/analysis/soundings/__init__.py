"""Ionosonde readings as a series in time, and how they are matched to paths."""
