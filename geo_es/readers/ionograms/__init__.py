"""Whole ionograms: pictures, and the scaled traces of SAO files."""
