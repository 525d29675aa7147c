"""Distances over the ground."""

import math

from model.formats.importing.source_day import Site

_EARTH_RADIUS_KM = 6371.0


def km_between(one: Site, other: Site) -> float | None:
    """The great-circle distance, if both have a position."""
    if one.lat is None or one.lon is None or other.lat is None or other.lon is None:
        return None
    here, there, across = map(math.radians, (one.lat, other.lat, other.lon - one.lon))
    chord = math.sin((there - here) / 2) ** 2 + math.cos(here) * math.cos(there) * math.sin(across / 2) ** 2
    return 2 * _EARTH_RADIUS_KM * math.asin(min(1, math.sqrt(chord)))
