"""GTFS feeds that were uploaded, and the published timetables that were imported from them."""
