"""Read a GTFS feed: which routes it has, and the trips that some of them run on one day."""

from model.formats.gtfs.day import read_day
from model.formats.gtfs.listing import RouteListing, list_routes

__all__ = ["RouteListing", "list_routes", "read_day"]
