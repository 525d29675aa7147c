"""What the track alone says of a trip between any two stations: its direction and its area."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from model.core.arrays import Flags, Ints
from model.core.fields import DIRECTIONS, Direction
from model.core.track import NO_AREA, Track


class TripTables(NamedTuple):
    """Each is origin by destination, by the track's numbers.

    A trip `sets_out` in one direction, and is `straight` if it never has to reverse.
    """

    sets_out: dict[Direction, Flags]
    straight: dict[Direction, Flags]
    areas: Ints


@lru_cache(maxsize=16)
def trip_tables(track: Track) -> TripTables:
    """A trip belongs to the area on its way that the fewest patterns run through, or else to none."""
    size, ranked = len(track.names), _least_served_first(track)
    ranks = np.full((size, size), len(ranked) - 1)
    sets_out_up, straight_up = np.zeros((size, size), dtype=bool), np.eye(size, dtype=bool)
    # The way from a station to any with a lower number leads through its parent.
    for station, section in enumerate(track.sections, start=1):
        parent, lower = track.parent(station), slice(station)
        rank = ranked.index(track.section_areas[station - 1])
        ranks[lower, station] = ranks[station, lower] = np.minimum(ranks[parent, lower], rank)
        sets_out_up[lower, station] = sets_out_up[lower, parent]
        if section.upper == station:
            sets_out_up[parent, station] = True
            straight_up[lower, station] = straight_up[lower, parent]
        else:
            sets_out_up[station, lower] = True
            straight_up[station, lower] = straight_up[parent, lower]
    moves = ~np.eye(size, dtype=bool)
    return TripTables(
        sets_out=dict(zip(DIRECTIONS, (sets_out_up, ~sets_out_up & moves), strict=True)),
        straight=dict(zip(DIRECTIONS, (straight_up & moves, straight_up.T & moves), strict=True)),
        areas=np.take(ranked, ranks),
    )


def _least_served_first(track: Track) -> list[int]:
    stretches = (track.stretch(*pattern.between) for pattern in track.patterns)
    runs = [set(stretch.sections) for stretch in stretches if stretch]
    served = {area.number: sum(run.issuperset(area.sections) for run in runs) for area in track.areas}
    return [*sorted(served, key=served.__getitem__), NO_AREA]
