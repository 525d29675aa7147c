"""Put passengers on a timetable's trains, station by station along each direction."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import accumulate, pairwise

import numpy as np

from model.core.arrays import Flags, Floats, Ints
from model.core.fields import DIRECTIONS
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.passengers.changes import Changers, Changing, both_waits, with_changers
from model.passengers.choices import Queue, queues_by_station
from model.passengers.demand import Demand
from model.passengers.demand_periods import Periods, periods_of
from model.passengers.loads import Flow, Loads, Tally
from model.passengers.platform import Platform, joined_by
from model.passengers.trains import Trains, trains_of
from model.passengers.waits import Waits, pooled

# Those of a queue who boarded: the train of each party, and its waits.
_Boarded = tuple[Ints, Waits]


def board(scenario: Scenario, plan: Plan, demand: Demand) -> Loads:
    """The loads and waits when `demand` rides `plan`, under the scenario's passenger settings."""
    periods = periods_of(scenario, demand)
    flows = tuple(Sweep(scenario, trains_of(scenario, plan, way), periods).run() for way in DIRECTIONS)
    return Loads(flows, scenario.train.capacity)


class Sweep:
    """All trains of one direction, moved together from each station to the next.

    Without `tallying`, waits and the unserved are skipped.
    """

    def __init__(
        self, scenario: Scenario, trains: Trains, periods: Periods, *, tallying: bool = True
    ) -> None:
        self._trains, self._periods, self._tallying = trains, periods, tallying
        self._settings = scenario.passengers
        self._crush = scenario.passengers.crush_load * scenario.train.capacity
        # Station by train, since each step works on one station's.
        self._boarding, self._alighting, self._on_board = np.zeros((3, *trains.departures.T.shape))
        self._tallies: dict[int, Tally] = defaultdict(Tally)
        self._changing: dict[int, Changing] = defaultdict(lambda: defaultdict(list))
        self._among = cache(lambda groups: _flags(groups, len(trains.groups))[trains.group])

    def run(self) -> Flow:
        for station, queues in enumerate(queues_by_station(self._trains, self._settings.change_share)):
            aboard = self._alighting[station + 1 :].sum(axis=0)
            if queues:
                self._call_at(station, queues, np.maximum(self._crush - aboard, 0))
            self._on_board[station] = aboard + self._boarding[station]
        # Rounding alone could leave a full train a hair over its crush load.
        on_board = np.minimum(self._on_board.T, self._crush) * self._trains.in_service
        return Flow(self._trains, self._boarding.T, self._alighting.T, on_board, dict(self._tallies))

    def _call_at(self, station: int, from_street: Sequence[Queue], room: Floats) -> None:
        trains, queues = self._trains, list(from_street)
        times, joining = self._periods.edges, self._street(station, queues)
        if changing := self._changing.pop(station, {}):
            times, joining, off_trains = with_changers(times, joining, changing)
            queues += off_trains
        rows = [
            slice(*ends) for ends in pairwise(accumulate((len(q.destinations) for q in queues), initial=0))
        ]
        joined = np.zeros((len(joining), len(times)))
        joining.cumsum(axis=1, out=joined[:, 1:])
        by_queue = np.array([joined[each].sum(axis=0) for each in rows])

        useful, departures = np.array([self._among(q.groups) for q in queues]), trains.departures[:, station]
        order = np.flatnonzero(useful.any(axis=0))
        order = order[departures[order].argsort(kind="stable")]
        patience = self._settings.longest_wait
        platform = Platform(times, by_queue, departures[order], useful[:, order], room[order], patience)
        nobody = np.empty(0, dtype=np.int64), pooled([])
        boarded = [nobody] * len(queues)
        if self._tallying:
            first_legs = [*([] for _ in from_street), *changing.values()]
            boarded = self._tally(platform, queues, first_legs, times, by_queue, order)

        places = np.zeros((len(queues), 2, len(room)))
        places[:, 0, order], places[:, 1, order] = platform.fronts, platform.backs
        for queue, each, taken, parties in zip(queues, rows, places, boarded, strict=True):
            if queue.groups:
                counts = joined_by(joined[each], taken)
                self._take_on(station, queue, np.maximum(counts[:, 1] - counts[:, 0], 0), *parties)

    def _street(self, station: int, queues: Sequence[Queue]) -> Floats:
        """Who comes in each period: a row for each destination of each queue."""
        numbers = self._trains.stations
        destinations = numbers[np.concatenate([queue.destinations for queue in queues])]
        shares = np.array([share for queue in queues for share in queue.shares])
        return self._periods.trips[:, numbers[station]].T[destinations] * shares[:, None]

    def _tally(
        self,
        platform: Platform,
        queues: Sequence[Queue],
        first_legs: Sequence[Sequence[Changers]],
        times: Floats,
        joined: Floats,
        order: Ints,
    ) -> list[_Boarded]:
        """Count each queue's passengers and its unserved, and find the waits of the others."""
        parties = platform.parties()
        unserved = platform.unserved(parties).tolist()
        bounds = parties.queue.searchsorted(np.arange(len(queues) + 1)).tolist()
        boarded = []
        for number, (queue, legs) in enumerate(zip(queues, first_legs, strict=True)):
            tally, everyone = self._tallies[queue.area], float(joined[number, -1])
            tally.passengers += 0 if legs else everyone
            if queue.groups:
                tally.add_unserved(*unserved[number])
            else:
                tally.no_service += everyone
            own = slice(*bounds[number : number + 2])
            waits = Waits(parties.passengers[own], parties.shortest_wait[own], parties.longest_wait[own])
            if legs:
                crowds = waits.passengers > 0
                came, shares = times[parties.period[own][crowds]], parties.share[own][crowds]
                waits = both_waits(legs, came, shares, waits.longest[crowds])
            boarded.append((order[parties.train[own]], waits))
        return boarded

    def _take_on(self, station: int, queue: Queue, passengers: Floats, rode: Ints, waits: Waits) -> None:
        """Put `passengers[destination, train]` on board. A wait is tallied once it is a passenger's last."""
        self._boarding[station] += passengers.sum(axis=0)
        for change in queue.changes:
            feeds = self._among(change.feeders)
            arrivals, moved, changes = (
                self._trains.arrivals[:, change.station],
                passengers[:, feeds],
                feeds[rode],
            )
            self._changing[change.station][change.onward, queue.area].append(
                Changers(
                    queue.destinations, arrivals[feeds], moved, waits.only(changes), arrivals[rode[changes]]
                )
            )
            self._alighting[change.station, feeds] += moved.sum(axis=0)
            passengers[:, feeds] = 0
            rode, waits = rode[~changes], waits.only(~changes)
        self._alighting[queue.destinations] += passengers
        self._tallies[queue.area].waits.append(waits)


def _flags(bits: int, count: int) -> Flags:
    return np.array([bits >> number & 1 for number in range(count)], dtype=bool)
