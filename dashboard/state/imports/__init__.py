"""Timetables that were imported in the page, and the uploads that wait to be."""
