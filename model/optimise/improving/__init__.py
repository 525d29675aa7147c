"""A better timetable from the same services, each moved a little. docs/method.md explains it."""
