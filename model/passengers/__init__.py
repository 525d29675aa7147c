"""Demand, and how it boards a timetable. Nothing here reads a file."""
