"""Live sources of spots, each on a thread of its own."""
