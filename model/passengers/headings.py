"""Directions and areas as passengers know them, on a track that may fork."""

from typing import NamedTuple

import numpy as np

from model.core.fields import DIRECTIONS, Direction, opposite
from model.core.scenario import Scenario
from model.core.track import NO_AREA, Track, TrackArea
from model.passengers.trips import trip_tables


def heading_from(track: Track, station: int, direction: Direction) -> str:
    """By the ends of the track that lie that way: "to Dogwood or Fir"."""
    straight = trip_tables(track).straight[direction]
    ends = np.flatnonzero(straight[station] & ~straight.any(axis=1)).tolist() or [station]
    return f"to {' or '.join(track.names[end] for end in ends)}"


class Part(NamedTuple):
    """An area in one direction, by which totals are split."""

    area: int
    direction: Direction
    name: str
    heading: str


def parts_of(track: Track) -> list[Part]:
    """Each area both ways, and then the sections that lie in none, if there are any."""
    parts = [
        Part(area.number, way, area.name, heading_from(track, _last_station(track, area, way), way))
        for area in track.areas
        for way in DIRECTIONS
    ]
    if NO_AREA in track.section_areas:
        parts += [Part(NO_AREA, way, "In no area", track.heading(way)) for way in DIRECTIONS]
    return parts


def area_rule(scenario: Scenario) -> str:
    """Which area a passenger counts in."""
    if scenario.has_zone:
        return "A passenger counts in area 1 if any part of the trip lies there."
    return "A passenger counts in the area on their trip that the fewest patterns run through."


def _last_station(track: Track, area: TrackArea, direction: Direction) -> int:
    return track.sections[area.entry(opposite(direction))].ends(direction)[1]


def same_direction(direction: Direction, track: Track, other: Track) -> Direction:
    """What `direction` on one track is called on another, which may list the same line from its other end."""
    shared = [name for name in track.names if name in other.index]
    ours, theirs = (
        np.array([each.positions[each.index[name]] for name in shared]) for each in (track, other)
    )
    agree = not shared or ((ours - ours.mean()) * theirs).sum() >= 0
    return direction if agree else opposite(direction)
