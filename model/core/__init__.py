"""Frozen data and nothing else: the line, the scenario, the timetable and their times."""
