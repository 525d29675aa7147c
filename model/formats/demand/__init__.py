"""Demand files. docs/passengers.md gives their layouts."""
