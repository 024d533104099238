"""A Digisonde's scaled ionograms."""
