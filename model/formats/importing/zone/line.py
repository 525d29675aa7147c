"""The scenario's line: stations, distances, running and dwell times, and the zone."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from statistics import median
from typing import Any

from model.core.fields import DIRECTIONS, Direction, opposite
from model.formats.importing.source_day import Site
from model.formats.importing.zone.globe import km_between
from model.formats.importing.zone.path import Leg
from model.validation.phrases import some

Samples = defaultdict[tuple[Direction, int], list[int]]

_KM_IN = {"metres": 0.001, "kilometres": 1.0, "miles": 1.609344, "feet": 0.0003048}
_USUAL_DETOUR = 1.1  # track length over the straight lines between stations
_UNIT_TOLERANCE = 1.4
_RUN_IF_UNKNOWN = 30
_REGULAR_PAIRS, _REGULAR_SHARE = 3, 0.05  # short trips that reach either are a service


def station_rows(sites: Mapping[str, Site], legs: Sequence[Leg], notes: list[str]) -> list[dict[str, Any]]:
    """The stations as a scenario file lists them."""
    runs, dwells = _timings(legs)
    notes.append("Running and dwell times are the medians of the day's trips, each way.")
    if not any(median(times) for times in dwells.values()):
        notes.append("The feed gives no dwell times, so they are part of the running times.")
    names, places = list(sites), list(sites.values())
    marks = _kilometres(places, legs, notes)
    rows: list[dict[str, Any]] = []
    for at, place in enumerate(places):
        row = {"name": names[at], "km": marks[at] if marks else None, "lat": place.lat, "lon": place.lon}
        run = {way: _typical(runs, way, at) or _RUN_IF_UNKNOWN for way in DIRECTIONS} if at else None
        rows.append(row | {"run": run, "dwell": {way: _typical(dwells, way, at) for way in DIRECTIONS}})
    sections = {at: f"{names[at - 1]} to {names[at]}" for at in range(1, len(places))}
    if one_way := [name for at, name in sections.items() if bool(runs["up", at]) != bool(runs["down", at])]:
        notes.append(f"Sections timed one way only take the same time the other way: {some(one_way)}.")
    if untimed := [
        name for at, name in sections.items() if not all(_typical(runs, way, at) for way in DIRECTIONS)
    ]:
        notes.append(
            f"Sections that take no time in the feed are given {_RUN_IF_UNKNOWN} s: {some(untimed)}."
        )
    return rows


def zone_of_today(stations: int, legs: Sequence[Leg]) -> tuple[int, int] | None:
    """The stretch that most short trips run, both ways. A few, to or from a depot, do not make a zone."""
    uses = Counter((leg.span, leg.direction) for leg in legs if leg.span != (0, stations - 1))
    pairs = {span: min(uses[span, "up"], uses[span, "down"]) for span, _ in uses}
    zone = max(pairs, key=lambda span: pairs[span], default=None)
    return zone if zone and pairs[zone] >= min(_REGULAR_PAIRS, _REGULAR_SHARE * len(legs) / 2) else None


def proposed_zone(stations: int) -> tuple[int, int]:
    """The middle of the line, without about a fifth of the stations at each end."""
    margin = max(1, round(stations / 5))
    return (margin, stations - 1 - margin) if stations > 3 else (0, 1)


def _timings(legs: Sequence[Leg]) -> tuple[Samples, Samples]:
    """Runs and dwells, by direction and station. A section goes by its station further up."""
    runs: Samples = defaultdict(list)
    dwells: Samples = defaultdict(list)
    for leg in legs:
        calls = list(zip(leg.places, leg.visits, strict=True))
        for (here, before), (there, after) in pairwise(calls):
            if abs(there - here) == 1:
                runs[leg.direction, max(here, there)].append(after.arrival - before.departure)
        for place, visit in calls[1:-1]:
            dwells[leg.direction, place].append(visit.departure - visit.arrival)
    return runs, dwells


def _typical(samples: Samples, direction: Direction, place: int) -> int:
    return round(median(samples[direction, place] or samples[opposite(direction), place] or [0]))


def _kilometres(places: Sequence[Site], legs: Sequence[Leg], notes: list[str]) -> list[float] | None:
    straight = [km_between(before, after) or 0.0 for before, after in pairwise(places)]
    if min(straight) < 0.002:
        notes.append("Some stations have no position of their own, so no distances are given.")
        return None
    lengths = _stated_lengths(len(places), legs)
    unit = _unit(sum(lengths), sum(straight)) if min(lengths) > 0 else None
    if unit and min(lengths) * _KM_IN[unit] >= 0.002:
        notes.append(f"Distances are the feed's shape_dist_traveled, which the map shows to be in {unit}.")
        sections = [length * _KM_IN[unit] for length in lengths]
    else:
        notes.append("Distances are estimates: straight lines between stations, a little short of the track.")
        sections = straight
    return [round(km, 3) for km in accumulate(sections, initial=0.0)]


def _stated_lengths(stations: int, legs: Sequence[Leg]) -> list[float]:
    """Each section's length in the feed's own unit, or 0 where it gives none."""
    samples = defaultdict(list)
    for leg in legs:
        for (here, before), (there, after) in pairwise(zip(leg.places, leg.visits, strict=True)):
            if abs(there - here) == 1 and before.distance is not None and after.distance is not None:
                samples[max(here, there)].append(after.distance - before.distance)
    return [median(samples[at] or [0.0]) for at in range(1, stations)]


def _unit(stated: float, straight_km: float) -> str | None:
    """GTFS leaves the unit open. It is the one that fits the map, if any does."""
    misfit = {unit: abs(math.log(stated * km / (straight_km * _USUAL_DETOUR))) for unit, km in _KM_IN.items()}
    best = min(misfit, key=lambda unit: misfit[unit])
    return best if misfit[best] < math.log(_UNIT_TOLERANCE) else None
