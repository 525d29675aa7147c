"""The whole track of a scenario in either format: its sections, areas, terminals and depots."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, pairwise
from operator import is_
from typing import NamedTuple

from model.core.branches import Area, Branch, Pattern, tree_of
from model.core.fields import Direction
from model.core.line import Line

NO_AREA = 0


class Section(NamedTuple):
    """The track between two neighbouring stations. Up services run from `lower` to `upper`."""

    lower: int
    upper: int
    km: float | None

    def ends(self, direction: Direction) -> tuple[int, int]:
        """Its two stations, in travel order."""
        return (self.lower, self.upper) if direction == "up" else (self.upper, self.lower)


@dataclass(frozen=True, eq=False)
class Stretch:
    """The way from one station to another. `sections[k]` follows `stations[k]`.

    Times are the line's own, in seconds after leaving the first station, for a train that calls at all.
    """

    direction: Direction
    stations: tuple[int, ...]
    sections: tuple[int, ...]
    arrivals: tuple[int, ...]
    departures: tuple[int, ...]


class TrackArea(NamedTuple):
    """`stretches` are the first and last station of each piece, in the up direction.

    Only the paper's area 1 can have two pieces. `sections` are also in the up direction.
    """

    number: int
    name: str
    stretches: tuple[tuple[int, int], ...]
    sections: tuple[int, ...]

    def entry(self, direction: Direction) -> int:
        """The section on which a train enters the area, and so where its headways are measured."""
        return self.sections[0 if direction == "up" else -1]


class Track:
    """Stations and sections go by number: the main path's in the up direction, then each branch's outward.

    Section k joins station k + 1 to its neighbour on the way to station 0. Areas are numbered from 1.
    The paper's line has the patterns "Full-length" and "Short", and the areas "Area 1" and "Area 2".
    """

    def __init__(
        self, line: Line, branches: tuple[Branch, ...], patterns: tuple[Pattern, ...], areas: tuple[Area, ...]
    ) -> None:
        self._tree = tree = tree_of(line, branches)
        self._stretches: dict[tuple[str, str], Stretch | None] = {}
        self._line = line
        self.branches = branches
        self.stations = (*line.stations, *(station for each in branches for station in each.stations))
        self.names, self.index = tree.names, tree.index
        self.has_km = line.has_km
        self.sections = tuple(map(self._section, range(1, len(self.names))))
        #: How far each station is up the track from station 0: in km, or else in seconds of running.
        self.positions = self._positions()
        lowers, uppers = {each.lower for each in self.sections}, {each.upper for each in self.sections}
        #: The stations beyond which the track goes no further, one way or the other.
        self.ends = frozenset(self.names[at] for at in lowers ^ uppers)
        if line.short_turn:
            whole = (line.names[0], line.names[-1])
            patterns = (
                Pattern(name="Full-length", between=whole),
                Pattern(name="Short", between=line.short_turn),
            )
        self.patterns = patterns
        self.areas = self._areas(areas)
        owners = {section: area.number for area in self.areas for section in area.sections}
        self.section_areas = tuple(owners.get(section, NO_AREA) for section in range(len(self.sections)))
        turning = {name for pattern in patterns for name in pattern.between}
        depots = () if line.short_turn else line.depots or ()
        #: Where services start and finish, in the order of `names`.
        self.terminals = tuple(name for name in self.names if name in turning or name in depots)
        self.overtaking = frozenset(self.index[name] for name in line.overtaking or ())

    def has_depot(self, station: str) -> bool:
        """Whether trains may pull out and in here. The two ends of the paper's line always have stabling."""
        line = self._line
        if line.short_turn:
            return line.depots is None or station in line.depots or station in self.ends
        return station in (self.terminals if line.depots is None else line.depots)

    def is_full_length(self, pattern: Pattern) -> bool:
        """Whether it runs from one end of the track to another."""
        return self.ends.issuperset(pattern.between)

    @property
    def has_short_patterns(self) -> bool:
        return not all(map(self.is_full_length, self.patterns))

    @property
    def zones(self) -> tuple[TrackArea, ...]:
        """The areas in which a short pattern runs."""
        ways = (self.way(*each.between) for each in self.patterns if not self.is_full_length(each))
        sections = {section for way in ways for section in sections_along(way)}
        return tuple(area for area in self.areas if not sections.isdisjoint(area.sections))

    def heading(self, direction: Direction) -> str:
        """A direction as passengers know it, by the end of the main path: "to Tiangongyuan"."""
        return self._line.heading(direction)

    def travel_order(self, direction: Direction) -> list[int]:
        """Every station, in an order that no train of this direction goes against."""
        return sorted(range(len(self.names)), key=self.positions.__getitem__, reverse=direction == "down")

    def stretch(self, origin: str, destination: str) -> Stretch | None:
        """None unless both are stations, and a train can run from one to the other without reversing."""
        if origin == destination or origin not in self.index or destination not in self.index:
            return None
        if (origin, destination) not in self._stretches:
            self._stretches[origin, destination] = self._stretch(origin, destination)
        return self._stretches[origin, destination]

    def way(self, origin: str, destination: str) -> tuple[int, ...]:
        """The stations from one to another, through any reversal."""
        return self._tree.walk(origin, destination).stations

    def km_between(self, origin: str, destination: str) -> float | None:
        if not self.has_km:
            return None
        steps = pairwise(self.way(origin, destination))
        return sum(abs(self.positions[there] - self.positions[here]) for here, there in steps)

    def parent(self, station: int) -> int:
        """Its neighbour on the way to station 0, which has a lower number."""
        return self._tree.parents[station]

    def run(self, section: int, direction: Direction) -> int:
        """The line's running time over a section, in seconds."""
        run = self.stations[section + 1].run
        return run[direction] if run else 0

    def leads(self, direction: Direction) -> list[int]:
        """When a train at the line's times leaves each station, after it leaves station 0 or would have."""
        leads = [0]
        for number, section in enumerate(self.sections):
            left, reached = section.ends(direction)
            seconds = self.run(number, direction) + self.stations[reached].dwell[direction]
            leads.append(leads[left] + seconds if left < reached else leads[reached] - seconds)
        return leads

    def _section(self, station: int) -> Section:
        parent = self.parent(station)
        here, there = self.stations[parent].km, self.stations[station].km
        km = None if here is None or there is None else abs(there - here)
        return (
            Section(parent, station, km)
            if self._tree.outward[station] == "up"
            else Section(station, parent, km)
        )

    def _positions(self) -> tuple[float, ...]:
        positions = list(self._line.positions)
        for station in range(len(positions), len(self.names)):
            section = self.sections[station - 1]
            length = self.run(station - 1, "up") if section.km is None else section.km
            positions.append(
                positions[self.parent(station)] + (length if section.upper == station else -length)
            )
        return tuple(positions)

    def _stretch(self, origin: str, destination: str) -> Stretch | None:
        walk = self._tree.walk(origin, destination)
        if walk.reverses_at is not None:
            return None
        direction = walk.directions[0]
        sections = sections_along(walk.stations)
        dwells = [0, *(self.stations[at].dwell[direction] for at in walk.stations[1:-1]), 0]
        steps = (
            dwell + self.run(section, direction) for dwell, section in zip(dwells, sections, strict=False)
        )
        arrivals = tuple(accumulate(steps, initial=0))
        departures = tuple(map(sum, zip(arrivals, dwells, strict=True)))
        return Stretch(direction, walk.stations, sections, arrivals, departures)

    def _areas(self, stated: tuple[Area, ...]) -> tuple[TrackArea, ...]:
        pieces: dict[str, list[tuple[int, ...]]]
        if self._line.short_turn:
            (first, last), end = self._line.zone, len(self.names) - 1
            outside = [
                tuple(range(start, stop + 1)) for start, stop in ((0, first), (last, end)) if stop > start
            ]
            pieces = {"Area 1": outside, "Area 2": [tuple(range(first, last + 1))]}
        else:
            position = dict(zip(self.names, self.positions, strict=True))
            pieces = {
                area.name: [self.way(*sorted(area.between, key=position.__getitem__))] for area in stated
            }
        return tuple(
            TrackArea(
                number,
                name,
                tuple((way[0], way[-1]) for way in ways),
                tuple(section for way in ways for section in sections_along(way)),
            )
            for number, (name, ways) in enumerate(pieces.items(), start=1)
        )


def sections_along(stations: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(max(pair) - 1 for pair in pairwise(stations))


_shared = lru_cache(maxsize=64)(Track)
_latest: list[tuple[tuple[object, ...], Track]] = []


def track_of(
    line: Line, branches: tuple[Branch, ...], patterns: tuple[Pattern, ...], areas: tuple[Area, ...]
) -> Track:
    """Equal lines share a track. Comparing them takes a moment, which the very same line is spared."""
    parts = line, branches, patterns, areas
    for known, track in (latest := tuple(_latest)):
        if all(map(is_, parts, known)):
            return track
    track = _shared(*parts)
    _latest[:] = [(parts, track), *latest[:3]]
    return track
