"""All that touches the network or keeps files."""
