"""Distances and shapes on the map."""

import math
from collections.abc import Sequence

from model.formats.importing.source_day import Site

_EARTH_RADIUS_KM = 6371.0

# Latitude and longitude, in degrees.
Point = tuple[float, float]


def point(site: Site | None) -> Point | None:
    return None if site is None or site.lat is None or site.lon is None else (site.lat, site.lon)


def straight_km(one: Point, other: Point) -> float:
    """The great-circle distance."""
    here, there, across = map(math.radians, (one[0], other[0], other[1] - one[1]))
    chord = math.sin((there - here) / 2) ** 2 + math.cos(here) * math.cos(there) * math.sin(across / 2) ** 2
    return 2 * _EARTH_RADIUS_KM * math.asin(min(1, math.sqrt(chord)))


def roundness(corners: Sequence[Point]) -> float:
    """The area inside the corners, as a share of that of a circle as long: 0 for a line out and back."""
    shrink = math.cos(math.radians(corners[0][0]))
    flat = [(lat - corners[0][0], (lon - corners[0][1]) * shrink) for lat, lon in corners]
    sides = list(zip(flat, [*flat[1:], flat[0]], strict=True))
    area = abs(sum(one[0] * other[1] - other[0] * one[1] for one, other in sides)) / 2
    length = sum(math.dist(*side) for side in sides)
    return 4 * math.pi * area / length**2 if length else 0.0
