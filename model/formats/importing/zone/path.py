"""The main path of a route, and the part of each trip that runs along it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from model.core.fields import Direction
from model.formats.importing.source_day import Trip, Visit
from model.validation.errors import InputError
from model.validation.phrases import some


@dataclass(frozen=True)
class Leg:
    """A run one way along the main path. `places` are the visits' indexes in the up direction."""

    direction: Direction
    visits: tuple[Visit, ...]
    places: tuple[int, ...]

    @property
    def span(self) -> tuple[int, int]:
        return min(self.places), max(self.places)


def main_path(trips: Sequence[Trip]) -> list[str]:
    """The most used pattern of stops, with the stations that others add between or beyond its own.

    Up is the way that direction_id 0 runs.
    """
    uses = Counter(_until_repeat(trip.stations) for trip in trips)
    patterns = sorted(uses, key=lambda pattern: -uses[pattern] * len(pattern))
    path, known = list(patterns[0]), 0
    while len(path) > known:
        known = len(path)
        for pattern in patterns:
            path = _joined(path, pattern)
    if len(path) < 3:
        raise InputError(
            f"The route runs only between {path[0]} and {path[1]}; "
            "a line needs three stations for trains to turn short"
        )
    agreement = sum(
        1 if (leg.direction == "up") == (trip.direction_id == "0") else -1
        for trip in trips
        if trip.direction_id in ("0", "1")
        for leg in legs_of(trip, path)[:1]
    )
    return path if agreement >= 0 else path[::-1]


def legs_of(trip: Trip, path: Sequence[str]) -> list[Leg]:
    """One for most trips, none for a trip off the path, and two for one that runs out and back."""
    place = {station: at for at, station in enumerate(path)}
    visits = [visit for visit in trip.visits if visit.station in place]
    steps = [pair for pair in pairwise(visits) if pair[0].station != pair[1].station]
    legs = []
    for up, group in groupby(steps, key=lambda step: place[step[0].station] < place[step[1].station]):
        run = list(group)
        along = (run[0][0], *(after for _, after in run))
        legs.append(Leg("up" if up else "down", along, tuple(place[visit.station] for visit in along)))
    # A much shorter leg is the closing of a loop, or a reversal on the way.
    longest = max((len(leg.visits) for leg in legs), default=0)
    return [leg for leg in legs if len(leg.visits) >= min(longest, max(3, longest / 2))]


def path_notes(trips: Sequence[Trip], path: Sequence[str], legs: Mapping[str, list[Leg]]) -> list[str]:
    """What the main path leaves out."""
    notes = [f"The line is the main path from {path[0]} to {path[-1]}, which is the up direction."]
    if off_path := [name for trip in trips for name in trip.stations if name not in path]:
        notes.append(f"Stations on a branch or loop are left out: {some(list(dict.fromkeys(off_path)), 40)}.")
    on_path = [trip for trip in trips if legs[trip.id]]
    counts = {
        "Trips that never run along the main path are left out of the scenario": len(trips) - len(on_path),
        "Trips that leave the main path, or close a loop, count only for their part on it": sum(
            sum(len(leg.visits) for leg in legs[trip.id]) < len(trip.visits) for trip in on_path
        ),
        "Trips that run out and back count once each way": sum(len(legs[trip.id]) > 1 for trip in trips),
        "Trips that skip stations are taken to call at all of them": sum(
            any(len(leg.places) <= leg.span[1] - leg.span[0] for leg in legs[trip.id]) for trip in trips
        ),
    }
    return notes + [f"{what}: {count:,} of {len(trips):,}." for what, count in counts.items() if count]


def _until_repeat(stations: tuple[str, ...]) -> tuple[str, ...]:
    """A loop is cut open just before it meets itself."""
    return next((stations[:at] for at, name in enumerate(stations) if name in stations[:at]), stations)


def _joined(path: list[str], pattern: tuple[str, ...]) -> list[str]:
    """The path, with whatever the pattern adds to it without forking."""
    shared = [name for name in pattern if name in path]
    if not shared:
        return path
    if _runs_against(path, pattern, shared):
        pattern, shared = pattern[::-1], shared[::-1]
    joined = list(path)
    for before, after in pairwise(shared):
        if path.index(after) == path.index(before) + 1:
            at = joined.index(after)
            joined[at:at] = pattern[pattern.index(before) + 1 : pattern.index(after)]
    if shared[0] == path[0]:
        joined[:0] = pattern[: pattern.index(shared[0])]
    if shared[-1] == path[-1]:
        joined += pattern[pattern.index(shared[-1]) + 1 :]
    return joined


def _runs_against(path: list[str], pattern: tuple[str, ...], shared: list[str]) -> bool:
    if len(shared) == 1:
        # A shuttle that only touches an end of the path carries it on from there.
        return shared[0] == (pattern[0] if shared[0] == path[0] else pattern[-1])
    forward = sum(path.index(before) < path.index(after) for before, after in pairwise(shared))
    return 2 * forward < len(shared) - 1
