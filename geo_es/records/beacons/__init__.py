"""Our beacon list, and the user's own."""
