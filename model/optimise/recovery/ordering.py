"""The order in which runs use the track, and the gaps that keep them in it."""

from collections.abc import Iterator, Sequence

import numpy as np

from model.core.arrays import Ints
from model.core.fields import DIRECTIONS, Direction
from model.optimise.recovery.runs import Run
from model.optimise.recovery.situation import Situation

# In reckoning how many trains a section holds, none follows another more closely than this.
_CLOSEST = 60


class Order:
    """Every event of some runs, numbered run by run. A place is the way into or out of a station, one way.

    Runs take each place in the order of their times, except that none overtakes where the track allows none.
    """

    def __init__(self, situation: Situation, runs: Sequence[Run]) -> None:
        self._situation, self._track = situation, situation.track
        sizes = [len(run.times) for run in runs]
        #: The first and the last event of each run.
        self.lasts: Ints = np.cumsum(sizes) - 1
        self.firsts: Ints = self.lasts + 1 - sizes
        self.intended: Ints = np.concatenate([run.times for run in runs])
        self._planned = np.concatenate([run.planned for run in runs])
        in_plan = np.repeat([not run.path.added for run in runs], sizes)
        self._as_planned = in_plan & (self.intended == self._planned)
        self._stops = np.concatenate([run.stops.repeat(2)[1:-1] for run in runs])
        self._starts, self._ends, self._turns_short = np.zeros((3, sum(sizes)), dtype=bool)
        self._turns_short[self.lasts] = [run.last < run.path.end for run in runs]
        self._starts[self.firsts] = self._ends[self.lasts] = True
        stations = {each: np.array(each.stations) for each in {run.path.stretch for run in runs}}
        self._stations = np.concatenate(
            [stations[run.path.stretch][run.first : run.last + 1].repeat(2)[1:-1] for run in runs]
        )
        self._up = np.repeat([run.path.stretch.direction == "up" for run in runs], sizes)
        self._key, self._rank = self.intended.copy(), np.zeros(sum(sizes), dtype=np.int64)

    def gaps(self) -> Ints:
        """Rows of earlier events, later events, and the least seconds from the one to the other."""
        own = np.flatnonzero(~self._ends)
        found = [np.array([own, own + 1, self._planned[own + 1] - self._planned[own]])]
        for direction in DIRECTIONS:
            found += self._separations(direction)
        return np.hstack(found)

    def _separations(self, direction: Direction) -> Iterator[Ints]:
        headway = self._situation.headway
        events = np.flatnonzero(self._up == (direction == "up"))
        for station in self._track.travel_order(direction):
            here = events[self._stations[events] == station]
            arrivals, departures = self._sorted(here[here % 2 == 1]), self._sorted(here[here % 2 == 0])
            for queue in (arrivals, departures):
                yield self._behind(queue[:-1], queue[1:], headway)
                if headway and len(calling := queue[self._stops[queue]]) < len(queue):
                    yield np.array([calling[:-1], calling[1:], np.full(len(calling), headway)[1:]])
            if station not in self._track.overtaking:
                # A platform holds one train. One that turns short crosses over, and does not need it.
                needing = arrivals[~self._turns_short[arrivals]]
                going_on = ~self._ends[needing[:-1]]
                yield self._behind(needing[:-1][going_on] + 1, needing[1:][going_on], 0)
            for queue in self._by_last_station(arrivals).values():
                # A section holds as many as can run through it a headway apart, so queues reach back.
                entries = queue[self._rank[queue - 1].argsort()] - 1
                running = np.median(self._planned[queue] - self._planned[queue - 1])
                room = max(1, int(np.ceil(running / max(headway, _CLOSEST))))
                yield self._behind(queue[:-room], entries[room:], 0)

    def _sorted(self, events: Ints) -> Ints:
        """One place's events in order. The places before it must have been sorted."""
        key, overtaking = self._key, self._track.overtaking
        for station, coming in self._by_last_station(events).items():
            coming = coming[self._rank[coming - 1].argsort()]
            key[coming] = key[coming - 1] + self.intended[coming] - self.intended[coming - 1]
            if overtaking.isdisjoint((station, int(self._stations[coming[0]]))):
                key[coming] = np.maximum.accumulate(key[coming])
        # A train that starts here goes after one that is running through at the same moment.
        came = np.where(self._starts[events], len(key), self._rank[events - 1])
        ordered = events[np.lexsort((came, key[events]))]
        self._rank[ordered] = np.arange(len(ordered))
        return ordered

    def _by_last_station(self, events: Ints) -> dict[int, Ints]:
        """Those that do not start a run, by the station of the event before."""
        events = events[~self._starts[events]]
        stations = self._stations[events - 1]
        return {station: events[stations == station] for station in np.unique(stations).tolist()}

    def _behind(self, earlier: Ints, later: Ints, seconds: int) -> Ints:
        """Two events that are meant to be as planned need no more between them than the plan has."""
        planned = self._planned[later] - self._planned[earlier]
        kept = self._as_planned[earlier] & self._as_planned[later]
        return np.array([earlier, later, np.where(kept, np.minimum(planned, seconds), seconds)])
