"""The visitor's cases, kept in their own browser. Pages use `book`; the server keeps none beyond the session."""
