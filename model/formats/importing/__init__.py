"""From an operator's day, whatever file it came in, to a scenario and its timetable."""
