"""What a record means: its ends, whose it is, its doubts, or why it is skipped."""
