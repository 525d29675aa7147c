"""The track that a day's trips run on: its main path and its branches."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from model.core.arrays import Floats
from model.core.fields import Direction, opposite
from model.formats.importing.layout import Layout
from model.formats.importing.main_path import main_path_and_branches
from model.formats.importing.rings import refuse_loop_of_track, refuse_ring
from model.formats.importing.source_day import Notes, Site
from model.formats.importing.station_order import StationOrder, stated_sign
from model.formats.importing.trip_groups import TripGroup
from model.validation.phrases import some

_SHORTEST_LINK = 10  # seconds, as times in whole minutes may give a link none


def find_track(groups: Sequence[TripGroup], sites: Mapping[str, Site], notes: Notes) -> Layout:
    """A tree on which every trip runs one way. Raises `InputError` if there is none."""
    order = StationOrder(groups)
    refuse_ring(order, groups, sites)
    if parallel := order.interleave(_positions(order, groups, sites)):
        notes.assumptions.append(
            "Ways that part and meet again are laid out as one path, on which each trip skips the other "
            f"way's stations. The distances and times between these {len(parallel)} are estimates: "
            f"{some(parallel)}."
        )
    refuse_loop_of_track(order, groups)
    layout = main_path_and_branches(order, groups)
    if _is_upside_down(layout, groups, sites):
        layout = Layout(layout.main[::-1], [limb._replace(side=opposite(limb.side)) for limb in layout.limbs])
    notes.assumptions += _track_notes(layout, groups)
    return layout


def _positions(order: StationOrder, groups: Sequence[TripGroup], sites: Mapping[str, Site]) -> Floats:
    """How far up each station is: by its km if all have one, or else by the trips' times."""
    posts = np.array([sites.get(name, Site()).km for name in order.names], dtype=float)
    if np.isnan(posts).any():
        return _seconds_up(order, groups)
    first, last = (order.index[groups[0].stations[at]] for at in (0, -1))
    return posts if posts[first] < posts[last] else -posts


def _seconds_up(order: StationOrder, groups: Sequence[TripGroup]) -> Floats:
    """From station 0 to each. Where two ways disagree, both are stretched evenly."""
    links = order.links()
    seconds: dict[tuple[int, int], float] = {}
    for group in groups:
        runs = group.steps[:, ::2].mean(axis=0)
        for (here, there), run in zip(
            pairwise(map(order.index.__getitem__, group.stations)), runs, strict=True
        ):
            if links[here, there] or links[there, here]:
                seconds.setdefault((here, there) if links[here, there] else (there, here), run)
    lengths = np.maximum(list(seconds.values()), _SHORTEST_LINK)
    ends = np.zeros((len(seconds), len(order.names)))
    for row, link in enumerate(seconds):
        ends[row, list(link)] = -1, 1
    # Least squares, with station 0 held at 0.
    ends = ends[:, 1:]
    return np.append(0, np.linalg.solve(ends.T @ (ends / lengths[:, None]), ends.sum(axis=0)))


def _is_upside_down(layout: Layout, groups: Sequence[TripGroup], sites: Mapping[str, Site]) -> bool:
    """Up is direction 0 for most trips; failing that, the way that the kilometre posts rise."""
    if agreement := sum(_agreement(layout, groups)):
        return agreement < 0
    first, last = (sites.get(name, Site()).km for name in (layout.main[0], layout.main[-1]))
    return first is not None and last is not None and first > last


def _agreement(layout: Layout, groups: Sequence[TripGroup]) -> list[int]:
    """For each trip: 1 if it runs the way that the source says, -1 if not, and 0 if that says nothing."""
    signs = [1 if layout.direction(*group.stations[:2]) == "up" else -1 for group in groups]
    return [
        sign * stated_sign(trip) for group, sign in zip(groups, signs, strict=True) for trip in group.trips
    ]


def _track_notes(layout: Layout, groups: Sequence[TripGroup]) -> list[str]:
    notes = [f"The main path runs from {layout.main[0]} to {layout.main[-1]}, which is the up direction."]
    if layout.limbs:
        limbs = [f"{limb.junction} to {limb.stations[-1]}" for limb in layout.limbs]
        notes.append(f"Branches ({len(limbs)}): {some(limbs)}.")
    if against := _agreement(layout, groups).count(-1):
        notes.append(
            f"Trips whose stated direction is not the way that they run take the latter: {against:,}."
        )
    called: dict[str, set[Direction]] = defaultdict(set)
    reached: dict[str, set[Direction]] = defaultdict(set)
    skipping = 0
    for group in groups:
        way = layout.way(group.stations[0], group.stations[-1])
        direction = layout.direction(*way[:2])
        for directions, stations in ((called, group.stations), (reached, way)):
            for name in stations:
                directions[name].add(direction)
        skipping += len(group.trips) if len(way) > len(group.stations) else 0
    if skipping:
        notes.append(f"Trips that skip stations are taken to pass through them: {skipping:,}.")
    if one_way := [name for name in layout.names if called[name] != reached[name]]:
        notes.append(
            f"Stations at which trains call in one direction only ({len(one_way)}): {some(one_way)}."
        )
    return notes
