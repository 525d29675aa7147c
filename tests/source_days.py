"""Small days of trips for the exact import. A station is one letter, so "ABC" is a way along three."""

from itertools import count

from model.core.clock import parse_clock
from model.formats.importing.exact import import_day
from model.formats.importing.source_day import Notes, SourceDay, Trip, Visit

_numbers = count(1)


def trip(way, leaves, *, run=120, dwell=30, block="", direction="", closed="", name=None, **keys):
    """`run` is the seconds between two calls, or a list of them."""
    runs = [run] * (len(way) - 1) if isinstance(run, int) else run
    time, visits = parse_clock(leaves) if isinstance(leaves, str) else leaves, []
    for at, (station, onward) in enumerate(zip(way, [*runs, 0], strict=True)):
        stands = dwell if 0 < at < len(way) - 1 else 0
        visits.append(Visit(station, time, time + stands, None, station not in closed))
        time += stands + onward
    return Trip(name or f"{way[0]}{way[-1]} {next(_numbers)}", block, direction, tuple(visits), **keys)


def every(seconds, way, start="06:00", end="08:00", **keys):
    """The last leaves before `end`."""
    return [trip(way, time, **keys) for time in range(parse_clock(start), parse_clock(end), seconds)]


def both_ways(seconds, way, start="06:00", end="08:00", **keys):
    """`way` is direction 0."""
    return [
        *every(seconds, way, start, end, direction="0", **keys),
        *every(seconds, way[::-1], start, end, direction="1", **keys),
    ]


def imported(trips, sites=None, **options):
    ordered = sorted(trips, key=lambda each: each.departure)
    return import_day(SourceDay("Test", ordered, sites or {}), Notes(), **options)


def said(result):
    return "\n".join([*result.doubts, *result.assumptions])
