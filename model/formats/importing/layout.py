"""A track before it has distances or times: the names of its stations, on a main path and branches."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from model.core.fields import Direction
from model.core.tree import Tree


class Limb(NamedTuple):
    """A branch. `stations` run from the junction outward, which is the way that `side` trips travel."""

    junction: str
    side: Direction
    stations: tuple[str, ...]


class Layout(Tree):
    """Stations and sections are numbered as those of a scenario's `Track`."""

    def __init__(self, main: Sequence[str], limbs: Sequence[Limb] = ()) -> None:
        super().__init__(main, limbs)
        self.main, self.limbs = tuple(main), tuple(limbs)

    @property
    def paths(self) -> list[tuple[str, ...]]:
        """The main path, and then each branch from its junction."""
        return [self.main, *((limb.junction, *limb.stations) for limb in self.limbs)]

    def way(self, origin: str, destination: str) -> list[str]:
        return [self.names[at] for at in self.walk(origin, destination).stations]

    def sections(self, origin: str, destination: str) -> tuple[int, ...]:
        """In travel order."""
        return tuple(max(pair) - 1 for pair in pairwise(self.walk(origin, destination).stations))

    def section_name(self, section: int) -> str:
        return f"{self.names[self.parents[section + 1]]} to {self.names[section + 1]}"

    def direction(self, origin: str, destination: str) -> Direction:
        return self.walk(origin, destination).directions[0]

    def upward(self, one: str, other: str) -> tuple[str, str]:
        """The two stations, in the order in which an up trip reaches them."""
        return (one, other) if self.direction(one, other) == "up" else (other, one)
