"""Ionograms as plain SVG, which needs no script or style sheet, and takes the colour of the text around it."""
