"""The physics, as numpy functions that take scalars and arrays alike."""
