"""The view from home, by bearing and distance."""
