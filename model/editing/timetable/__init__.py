"""Change a timetable by hand: `edits` says what can be asked for, and `applying` does it."""
