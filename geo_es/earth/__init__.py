"""Locators, coordinates, geodesics and shapes on WGS-84. Knows nothing of radio."""
