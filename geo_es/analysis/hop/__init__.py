"""One hop, with no places."""
