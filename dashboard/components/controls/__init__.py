"""The controls on the left, one section a module."""
