"""Read a day's trips from a spreadsheet: a row for each call, a printed grid, or one of our own exports."""

from model.formats.stop_times.reading import read_timetable

__all__ = ["read_timetable"]
