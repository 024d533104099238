"""Results as scenes, and scenes as maps and GIS files."""
