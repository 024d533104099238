"""The user's own WSJT-X, JTDX and MSHV."""
