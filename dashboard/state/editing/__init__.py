"""A timetable that is being edited: how a tab names it, and the steps that change it."""
