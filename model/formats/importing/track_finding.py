"""The track that a day's trips run on: its main path and its branches."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from model.core.arrays import Floats
from model.core.fields import DIRECTIONS, Direction, opposite
from model.formats.importing.layout import Layout, Limb
from model.formats.importing.rings import refuse_loop_of_track, refuse_ring
from model.formats.importing.source_day import Notes, Site
from model.formats.importing.station_order import StationOrder, stated_sign
from model.formats.importing.trip_groups import TripGroup, served
from model.validation.errors import InputError
from model.validation.phrases import some

_SHORTEST_LINK = 10  # seconds, as times in whole minutes may give a link none

# By direction and station: each next station, and how many trips take passengers there.
_Onward = dict[Direction, dict[str, dict[str, int]]]


def find_track(groups: Sequence[TripGroup], sites: Mapping[str, Site], notes: Notes) -> Layout:
    """A tree on which every trip runs one way. Raises `InputError` if there is none."""
    order = StationOrder(groups)
    refuse_ring(order, groups, sites)
    if parallel := order.interleave(_positions(order, groups)):
        notes.assumptions.append(
            "Ways that part and meet again are laid out as one path, on which each trip skips the other "
            f"way's stations. The distances and times between these {len(parallel)} are estimates: "
            f"{some(parallel)}."
        )
    refuse_loop_of_track(order, groups)
    layout = _branched(_onward(order, groups))
    if _is_upside_down(layout, groups, sites):
        layout = Layout(layout.main[::-1], [limb._replace(side=opposite(limb.side)) for limb in layout.limbs])
    notes.assumptions += _track_notes(layout, groups)
    return layout


def _positions(order: StationOrder, groups: Sequence[TripGroup]) -> Floats:
    """How far up each station is, in seconds. Where two ways disagree, both are stretched evenly."""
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


def _onward(order: StationOrder, groups: Sequence[TripGroup]) -> _Onward:
    rides = Counter(
        (order.index[stations[0]], order.index[stations[-1]])
        for group in groups
        for trip in group.trips
        if (stations := served(trip))
    )
    if not rides:
        raise InputError(
            f'No trip carries passengers: "{groups[0].trips[0].id}" and all others have fewer than two '
            "stations at which anyone may board or alight"
        )
    reach = order.beyond | np.eye(len(order.names), dtype=bool)
    lower, upper = np.nonzero(order.links())
    trips = np.zeros(len(lower), dtype=int)
    for (one, other), count in rides.items():
        first, last = (one, other) if reach[one, other] else (other, one)
        trips += count * (reach[first, lower] & reach[upper, last])
    onward: _Onward = {way: {name: {} for name in order.names} for way in DIRECTIONS}
    for below, above, count in zip(lower, upper, trips.tolist(), strict=True):
        onward["up"][order.names[below]][order.names[above]] = count
        onward["down"][order.names[above]][order.names[below]] = count
    return onward


def _branched(onward: _Onward) -> Layout:
    """The busiest path is the main one. Track without passengers is always a branch of its own."""
    busiest = {way: _busiest_paths(onward[way]) for way in DIRECTIONS}
    _, main = max(busiest["up"].values(), key=lambda path: path[0])
    placed, limbs = list(main), []
    for junction in placed:
        for side in DIRECTIONS:
            for first, trips in onward[side][junction].items():
                if first not in placed:
                    stations = busiest[side][first][1] if trips else _unserved_path(onward[side], first)
                    limbs.append(Limb(junction, side, stations))
                    placed += stations
    return Layout(main, limbs)


def _busiest_paths(onward: Mapping[str, Mapping[str, int]]) -> dict[str, tuple[int, tuple[str, ...]]]:
    """From each station: the most passenger trips that a path's sections add up to, and that path."""
    paths: dict[str, tuple[int, tuple[str, ...]]] = {}
    while waiting := [name for name in onward if name not in paths]:
        for name in waiting:
            if all(each in paths for each in onward[name]):
                choices = [(n + paths[each][0], paths[each][1]) for each, n in onward[name].items() if n]
                trips, rest = max(choices, key=lambda path: path[0], default=(0, ()))
                paths[name] = trips, (name, *rest)
    return paths


def _unserved_path(onward: Mapping[str, Mapping[str, int]], first: str) -> tuple[str, ...]:
    path = [first]
    while ahead := [name for name, trips in onward[path[-1]].items() if not trips]:
        path.append(ahead[0])
    return tuple(path)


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
    for group in groups:
        direction = layout.direction(*group.stations[:2])
        for ways, stations in (
            (called, group.stations),
            (reached, layout.way(group.stations[0], group.stations[-1])),
        ):
            for name in stations:
                ways[name].add(direction)
    if one_way := [name for name in layout.names if called[name] != reached[name]]:
        notes.append(
            f"Stations at which trains call in one direction only ({len(one_way)}): {some(one_way)}."
        )
    return notes
