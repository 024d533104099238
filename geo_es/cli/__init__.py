"""The geo-es command: the only part that prints."""
