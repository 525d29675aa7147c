"""Clear a timetable's conflicts by moving the fewest services least."""
