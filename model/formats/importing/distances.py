"""The kilometre posts of a track, from the best that the source gives."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from statistics import median

import numpy as np

from model.core.arrays import Floats
from model.formats.importing.geography import Point, point, straight_km
from model.formats.importing.layout import Layout
from model.formats.importing.section_fitting import Hops, fit_sections
from model.formats.importing.source_day import Notes, Site
from model.formats.importing.trip_groups import TripGroup
from model.validation.phrases import some

_KM_IN = {"metres": 0.001, "kilometres": 1.0, "miles": 1.609344, "feet": 0.0003048}
_USUAL_DETOUR = 1.1  # track length over the straight lines between stations
_UNIT_TOLERANCE = 1.4
_SHORTEST_KM = 0.002
_MAX_KM_A_SECOND = 600 / 3600
_ROUNDING = 120  # seconds by which a trip may be slower than its times say


def station_points(groups: Sequence[TripGroup], sites: Mapping[str, Site], notes: Notes) -> dict[str, Point]:
    """The stations' positions, without any that no train could reach in the time that the trips take."""
    names = dict.fromkeys(name for group in groups for name in group.stations)
    points = {name: found for name in names if (found := point(sites.get(name)))}
    if not points:
        return {}
    lats, lons = zip(*points.values(), strict=True)
    middle = median(lats), median(lons)
    astray = {
        max(here, there, key=lambda name: straight_km(middle, points[name])): None
        for group in groups
        for (here, there), run in zip(pairwise(group.stations), group.steps[:, ::2].max(axis=0), strict=True)
        if here in points
        and there in points
        and straight_km(points[here], points[there]) > _MAX_KM_A_SECOND * (run + _ROUNDING)
    }
    if astray:
        notes.assumptions.append(
            f"Positions too far from the next station for any train are left out ({len(astray)}): "
            f"{some(list(astray))}. Are latitude and longitude swapped?"
        )
    return {name: found for name, found in points.items() if name not in astray}


def stated_posts(layout: Layout, sites: Mapping[str, Site], notes: Notes) -> list[float] | None:
    """The source's own, if every station has one and they count one way along each path."""
    posts = {name: km for name in layout.names if (km := sites.get(name, Site()).km) is not None}
    faulty = [name for name in layout.names if name not in posts] or [
        there
        for path in layout.paths
        for here, there in pairwise(path)
        if (posts[there] - posts[here]) * (posts[path[-1]] - posts[path[0]]) <= 0
    ]
    if posts and faulty:
        notes.assumptions.append(
            f"The source's km are not used, as they are missing or out of order at {some(faulty, 4)}."
        )
    return None if faulty else list(posts.values())


def measured_posts(
    layout: Layout, groups: Sequence[TripGroup], points: Mapping[str, Point], runs: Floats, notes: Notes
) -> list[float] | None:
    """From the trips' distances, or else the map. `runs` are the sections' running times, which fill gaps."""
    straight = fit_sections(layout, _straight_hops(layout, groups, points), runs)
    stated = fit_sections(layout, _stated_hops(layout, groups), runs)
    unit = _unit(stated, straight)
    lengths = np.where(stated > 0, stated * _KM_IN[unit], straight) if unit else straight
    known = lengths > 0
    if 2 * known.sum() < len(known):
        notes.assumptions.append(
            "The line has no distances: too few stations have a km or a position of their own."
        )
        return None
    if unit:
        notes.assumptions.append(f"Distances are the source's own, which the map shows to be in {unit}.")
    else:
        notes.assumptions.append(
            "Distances are estimates: straight lines between stations, a little short of the track."
        )
    located = np.array([name in points for name in layout.names])
    measured = stated > 0 if unit else known & located[1:] & located[layout.parents[1:]]
    if guessed := [layout.section_name(at) for at in np.flatnonzero(~measured).tolist()]:
        notes.assumptions.append(
            f"Sections that the source does not measure are estimated from the others ({len(guessed)}): "
            f"{some(guessed, 4)}."
        )
    lengths = np.where(known, lengths, runs * lengths.sum() / runs[known].sum())
    posts = [0.0]
    for station, km in enumerate(np.maximum(lengths, _SHORTEST_KM).tolist(), start=1):
        posts.append(posts[layout.parents[station]] + (km if layout.outward[station] == "up" else -km))
    return [round(km, 3) for km in posts]


def _straight_hops(layout: Layout, groups: Sequence[TripGroup], points: Mapping[str, Point]) -> Hops:
    hops = {hop: None for group in groups for hop in pairwise(filter(points.__contains__, group.stations))}
    lengths = {layout.upward(here, there): straight_km(points[here], points[there]) for here, there in hops}
    return {hop: km for hop, km in lengths.items() if km >= _SHORTEST_KM}


def _stated_hops(layout: Layout, groups: Sequence[TripGroup]) -> Hops:
    samples: dict[tuple[str, str], list[float]] = defaultdict(list)
    for group in groups:
        marks = np.array([[visit.distance for visit in trip.visits] for trip in group.trips], dtype=float)
        for hop, lengths in zip(pairwise(group.stations), np.diff(marks).T, strict=True):
            samples[layout.upward(*hop)] += lengths[lengths > 0].tolist()
    return {hop: median(lengths) for hop, lengths in samples.items() if lengths}


def _unit(stated: Floats, straight: Floats) -> str | None:
    """The source leaves the unit open. It is the one that fits the map, if any does."""
    both = (stated > 0) & (straight > 0)
    if not both.any():
        return None
    km = np.median(straight[both] / stated[both]) * _USUAL_DETOUR
    best = min(_KM_IN, key=lambda unit: abs(math.log(_KM_IN[unit] / km)))
    return best if abs(math.log(_KM_IN[best] / km)) < math.log(_UNIT_TOLERANCE) else None
