"""Which part of a tree of stations is its main path, and which are branches."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from model.core.fields import DIRECTIONS, Direction
from model.formats.importing.layout import Layout, Limb
from model.formats.importing.station_order import StationOrder
from model.formats.importing.trip_groups import TripGroup, served
from model.validation.errors import InputError

# By direction and station: each next station, and how many trips take passengers there.
_Onward = dict[Direction, dict[str, dict[str, int]]]


def main_path_and_branches(order: StationOrder, groups: Sequence[TripGroup]) -> Layout:
    """The main path is the busiest that a trip runs, carried on at both ends as far as passengers go.

    Track without passengers is always a branch of its own. The order's links must make a tree.
    """
    onward, ride = _traffic(order, groups)
    busiest = {way: _busiest_paths(onward[way]) for way in DIRECTIONS}
    main = (*busiest["down"][ride[0]][1][::-1], *ride[1:-1], *busiest["up"][ride[-1]][1])
    placed, limbs = list(main), []
    for junction in placed:
        for side in DIRECTIONS:
            for first, trips in onward[side][junction].items():
                if first not in placed:
                    stations = busiest[side][first][1] if trips else _unserved_path(onward[side], first)
                    limbs.append(Limb(junction, side, stations))
                    placed += stations
    return Layout(main, limbs)


def _traffic(order: StationOrder, groups: Sequence[TripGroup]) -> tuple[_Onward, list[str]]:
    """The trips on each section; and, upward, the stations of the trip whose sections have the most."""
    reach = order.beyond | np.eye(len(order.names), dtype=bool)
    rides: Counter[tuple[int, int]] = Counter()
    for stations in filter(None, (served(trip) for group in groups for trip in group.trips)):
        one, other = order.index[stations[0]], order.index[stations[-1]]
        rides[(one, other) if reach[one, other] else (other, one)] += 1
    if not rides:
        raise InputError(
            f'No trip carries passengers: "{groups[0].trips[0].id}" and all others have fewer than two '
            "stations at which anyone may board or alight"
        )
    lower, upper = np.nonzero(order.links())
    uses = np.array([reach[first, lower] & reach[upper, last] for first, last in rides])
    trips = np.array(list(rides.values())) @ uses
    onward: _Onward = {way: {name: {} for name in order.names} for way in DIRECTIONS}
    for below, above, count in zip(lower, upper, trips.tolist(), strict=True):
        onward["up"][order.names[below]][order.names[above]] = count
        onward["down"][order.names[above]][order.names[below]] = count
    first, last = list(rides)[(uses @ trips).argmax()]
    way = sorted(np.flatnonzero(reach[first] & reach[:, last]), key=lambda at: reach[:, at].sum())
    return onward, [order.names[at] for at in way]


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
