"""The target headways by the clock, as arrays, and a timetable's gaps against them."""

from typing import NamedTuple

import numpy as np

from model.core.arrays import Flags, Floats, Ints
from model.core.fields import DIRECTIONS
from model.core.scenario import Scenario
from model.optimise.timer import MIDNIGHT
from model.optimise.trips import Trips

# Further apart than any two times, so that one sorted array holds every gauge's spells.
_APART = 10**9


class Headways(NamedTuple):
    """Each gap in a spell of service: its gauge, when it opens, its trips, and its length and target.

    A spell's start and end count as entries, by `MIDNIGHT`. Such an `edge` may be shorter than its target.
    """

    gauge: Ints
    opens: Ints
    earlier: Ints
    later: Ints
    actual: Ints
    target: Ints
    edge: Flags

    @property
    def over(self) -> Ints:
        return np.maximum(self.actual - self.target, 0)

    @property
    def under(self) -> Ints:
        return np.maximum(self.target - self.actual, 0) * ~self.edge

    @property
    def is_first(self) -> Flags:
        """Whether it is the wait for a spell's first train."""
        return self.earlier == MIDNIGHT

    @property
    def is_whole_spell(self) -> Flags:
        """Whether no train at all runs in its spell."""
        return (self.earlier == MIDNIGHT) & (self.later == MIDNIGHT)


class Wanted:
    """`targets[gauge, interval]` is 0 for no service. A spell is a gauge's run of intervals with some."""

    def __init__(self, scenario: Scenario) -> None:
        self.areas = scenario.track.areas
        self.edges = np.array([scenario.start, *(each.end for each in scenario.intervals)])
        self.targets = np.array(
            [
                [each.target(area, way) or 0 for each in scenario.intervals]
                for way in DIRECTIONS
                for area in self.areas
            ]
        )
        self.longest = scenario.limits.headway[1]
        rates = np.divide(1, self.targets, out=np.zeros(self.targets.shape), where=self.targets > 0)
        #: By gauge: the trains wanted by each edge.
        self.trains: Floats = np.pad((rates * np.diff(self.edges)).cumsum(axis=1), ((0, 0), (1, 0)))
        changes = np.diff(np.pad(self.targets > 0, ((0, 0), (1, 1))).astype(int), axis=1)
        #: Each spell's gauge, start and end.
        self.spell_gauge, first = np.nonzero(changes > 0)
        self.spell_start, self.spell_end = self.edges[first], self.edges[np.nonzero(changes < 0)[1]]

    @property
    def hub(self) -> int:
        """A section in the middle of the area that wants most trains."""
        sections = self.areas[int(self.trains[:, -1].reshape(2, -1).sum(axis=0).argmax())].sections
        return sections[len(sections) // 2]

    def target_at(self, gauge: Ints | int, time: Ints | Floats) -> Ints:
        """The first and the last interval's targets hold beyond them."""
        return self.targets[gauge, self.edges[1:-1].searchsorted(time, side="right")]

    def longest_of(self, headways: Headways) -> Ints:
        """For each gap, the longest headway, or its target if that is longer."""
        return np.maximum(headways.target, self.longest)

    def miscount(self, trips: Trips) -> int:
        """How many trips are too many or too few. By the clock, any number will do."""
        return 0

    def headways(self, trips: Trips) -> Headways:
        trip, gauge = np.nonzero(~np.isnan(trips.entries))
        time, spells = trips.entries[trip, gauge].astype(np.int64), np.arange(len(self.spell_gauge))
        starts = self.spell_gauge * _APART + self.spell_start
        spell = starts.searchsorted(gauge * _APART + time, side="right") - 1
        inside = (spell >= 0) & (self.spell_gauge[spell] == gauge) & (time <= self.spell_end[spell])
        anchors = np.full(len(spells), MIDNIGHT)
        trip = np.concatenate([anchors, trip[inside], anchors])
        time = np.concatenate([self.spell_start, time[inside], self.spell_end])
        spell = np.concatenate([spells, spell[inside], spells])
        order = np.lexsort((time, spell))
        in_one_spell = spell[order[1:]] == spell[order[:-1]]
        first, second = order[:-1][in_one_spell], order[1:][in_one_spell]
        gauge, opens = self.spell_gauge[spell[first]], time[first]
        return Headways(
            gauge,
            opens,
            trip[first],
            trip[second],
            time[second] - opens,
            self.target_at(gauge, np.minimum(opens, self.spell_end[spell[first]] - 1)),
            (trip[first] == MIDNIGHT) | (trip[second] == MIDNIGHT),
        )
