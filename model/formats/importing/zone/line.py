"""The scenario's line: its stations, its zone, and the one running time that it has all day."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from statistics import median
from typing import Any

from model.core.fields import DIRECTIONS, Direction
from model.core.line import Line
from model.formats.importing.layout import Layout
from model.formats.importing.source_day import Notes, Site
from model.formats.importing.station_rows import station_rows
from model.formats.importing.trip_groups import trip_groups
from model.formats.importing.zone.path import Run, Span, proposed_zone
from model.validation.messages import validated
from model.validation.phrases import counted

SOURCE = "The imported scenario"

_SLIGHT_SECONDS, _SLIGHT_SHARE = 60, 0.03  # a trip is slower than the line if it is by more than both


def one_line(
    path: Sequence[str], runs: Sequence[Run], sites: Mapping[str, Site], zone: Span | None, notes: Notes
) -> Line:
    """`zone` is today's, if trains turn short today."""
    stations = station_rows(Layout(path), trip_groups(run.trip for run in runs), sites, notes)
    first, last = (path[at] for at in zone or proposed_zone(len(path)))
    if zone:
        short = sum(run.span == zone for run in runs)
        notes.assumptions.append(
            f"The zone is where most short trips run today, {first} to {last}: {counted(short, 'trip')}."
        )
    else:
        notes.assumptions.append(
            f"No regular service turns short today, so a zone is proposed: {first} to {last}, chosen without "
            "knowing demand or where the track lets trains turn. Both areas have today's headways; lengthen "
            "area 1's to see what turning short saves."
        )
    if other := sum(run.span not in (zone, (0, len(path) - 1)) for run in runs):
        notes.doubts.append(
            "Format 1 runs only the whole line and one zone, so trips that start or end elsewhere are "
            f"lengthened to one of those: {other:,} of {len(runs):,}."
        )
    tables = {"stations": stations, "short_turn": [first, last]}
    usual = validated(Line, tables, SOURCE)
    busiest = _busiest_moment(runs)
    for way in DIRECTIONS:
        _keep_slow_running(stations, usual, [run for run in runs if run.direction == way], busiest, notes)
    return validated(Line, tables, SOURCE)


def _busiest_moment(runs: Sequence[Run]) -> int:
    """The middle one of those at which the most trips are under way."""
    changes = sorted(each for run in runs for each in ((run.trip.departure, 1), (run.trip.arrival, -1)))
    under_way = list(accumulate(change for _, change in changes))
    most = max(under_way)
    moments = [time for (time, _), count in zip(changes, under_way, strict=True) if count == most]
    return moments[len(moments) // 2]


def _keep_slow_running(
    stations: list[dict[str, Any]], usual: Line, runs: Sequence[Run], busiest: int, notes: Notes
) -> None:
    """The peak's trips set the fleet, so where they are slower than the median trip, the line is too."""
    if not runs:
        return
    way = runs[0].direction
    route = usual.route(way)
    place, whole = {name: at for at, name in enumerate(route.stations)}, route.arrivals[-1]
    excess = [
        run.trip.arrival
        - run.trip.departure
        - route.arrivals[place[run.trip.visits[-1].station]]
        + route.departures[place[run.trip.visits[0].station]]
        for run in runs
    ]
    slight = max(_SLIGHT_SECONDS, _SLIGHT_SHARE * whole)
    in_peak = [
        extra
        for run, extra in zip(runs, excess, strict=True)
        if run.trip.departure <= busiest < run.trip.arrival
    ]
    added = round(median(in_peak or [0]))
    if added > slight:
        _lengthen(stations, way, added)
        notes.doubts.append(
            f"Format 1 has one running time all day. Trips {usual.heading(way)} take {whole + added:,} s "
            f"in the peak, which sets the fleet, so all {len(runs):,} are given that; the median takes "
            f"{whole:,} s."
        )
    else:
        added = 0
    if slower := sum(extra > added + slight for extra in excess):
        notes.doubts.append(
            f"Format 1 has one running time all day, {whole + added:,} s {usual.heading(way)}, but some "
            f"trips ({slower:,}) are slower and take up to {whole + max(excess):,} s. A plan may need more "
            "trains than it shows."
        )


def _lengthen(stations: list[dict[str, Any]], way: Direction, seconds: int) -> None:
    """Each section gets its share."""
    marks = list(accumulate((row["run"][way] for row in stations[1:]), initial=0))
    added = [round(seconds * mark / marks[-1]) for mark in marks]
    for at in range(1, len(stations)):
        stations[at]["run"][way] += added[at] - added[at - 1]
