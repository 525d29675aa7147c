"""Which station lies next to which, on a main path with branches."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from model.core.fields import Direction, opposite


class Walk(NamedTuple):
    """The stations from one to another, and the way that each step runs."""

    stations: tuple[int, ...]
    directions: tuple[Direction, ...]

    @property
    def reverses_at(self) -> int | None:
        """The station at which a train would have to reverse, if there is one."""
        steps = zip(self.stations[1:], self.directions, self.directions[1:], strict=False)
        return next((station for station, before, after in steps if before != after), None)


class Tree:
    """Stations are numbered along the main path, and then along each branch from its junction outward.

    Each but the first has a parent: its neighbour on the way to the first. `outward[station]` is the
    direction of a train that runs from the parent to that station.
    """

    def __init__(self, main: Sequence[str], branches: Iterable[tuple[str, Direction, Sequence[str]]]) -> None:
        """A branch is its junction, which must already be on the tree, its side and its stations."""
        names = list(main)
        self.parents = list(range(-1, len(names) - 1))
        self.outward: list[Direction] = ["up" for _ in names]
        for junction, side, stations in branches:
            self.parents += [names.index(junction), *range(len(names), len(names) + len(stations) - 1)]
            self.outward += [side for _ in stations]
            names += stations
        self.names = tuple(names)
        self.index = {name: at for at, name in enumerate(names)}

    def walk(self, origin: str, destination: str) -> Walk:
        # A parent has a lower number than its child, so the higher of two is never where their ways meet.
        inward, outward = [self.index[origin]], [self.index[destination]]
        while inward[-1] != outward[-1]:
            further = inward if inward[-1] > outward[-1] else outward
            further.append(self.parents[further[-1]])
        onward = outward[-2::-1]
        directions = [opposite(self.outward[at]) for at in inward[:-1]] + [self.outward[at] for at in onward]
        return Walk((*inward, *onward), tuple(directions))
