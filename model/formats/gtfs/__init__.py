"""Read a GTFS feed: which routes it has, and one route's day as a scenario and a published timetable."""

from model.formats.gtfs.day import read_day
from model.formats.gtfs.importing import Imported, import_feed
from model.formats.gtfs.listing import RouteListing, list_routes

__all__ = ["Imported", "RouteListing", "import_feed", "list_routes", "read_day"]
