"""Timetable in; picture, sentence or file out. Nothing here knows Dash."""
