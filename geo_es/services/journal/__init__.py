"""The listener's journal."""
