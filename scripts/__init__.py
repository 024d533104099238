"""Rebuild the data that ships with geo-es."""
