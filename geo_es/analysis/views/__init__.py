"""The engine under every question: where a path reflects, and which ionosondes see it there."""
