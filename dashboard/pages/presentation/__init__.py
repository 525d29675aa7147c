"""Presentation mode: the comparison as slides."""
