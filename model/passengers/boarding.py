"""Put passengers on a plan's trains, station by station along each direction."""

from collections.abc import Sequence

import numpy as np

from model.core.arrays import Floats, Ints
from model.core.fields import AREAS, DIRECTIONS, Direction
from model.core.line import Line
from model.core.plan import Plan, Service
from model.core.running_order import running_order
from model.core.scenario import Scenario
from model.passengers.demand import Demand
from model.passengers.demand_periods import Spells, divided, spells_of
from model.passengers.loads import Flow, Loads, Tally, Trains
from model.passengers.queues import Calls, Groups, Queue, spread, take
from model.passengers.waits import Waits, pooled
from model.validation.errors import InputError


def board(scenario: Scenario, plan: Plan, demand: Demand) -> Loads:
    """The loads and waits when `demand` rides `plan`, under the scenario's passenger settings."""
    spells = spells_of(scenario, demand)
    flows = tuple(
        Sweep(scenario, trains_of(scenario.line, plan.services, direction), spells).run()
        for direction in DIRECTIONS
    )
    return Loads(flows, scenario.train.capacity)


def trains_of(line: Line, services: Sequence[Service], direction: Direction) -> Trains:
    slots = running_order(line, services, direction)
    placed = {id(slot.service) for slot in slots}
    if strays := [each for each in services if each.direction == direction and id(each) not in placed]:
        raise InputError(
            *(
                f'service {stray.id} runs {direction} from "{stray.origin}" to "{stray.destination}", '
                "which is neither the whole line nor the zone"
                for stray in strays
            )
        )
    return Trains(
        direction,
        line.route(direction),
        ids=tuple(slot.service.id for slot in slots),
        line_times=np.array([slot.line_time for slot in slots], dtype=np.intp),
        short=np.array([slot.short for slot in slots], dtype=bool),
        section_km=np.diff(line.positions)[:: 1 if direction == "up" else -1] if line.has_km else None,
    )


class Sweep:
    """All trains of one direction, moved together from each station to the next.

    A platform has two queues: those who board any train, and those who need a full-length one.
    Their destinations count from the next station on. Without `tallying`, waits and the unserved are skipped.
    """

    def __init__(self, scenario: Scenario, trains: Trains, spells: Spells, *, tallying: bool = True) -> None:
        self.tallying = tallying
        self.trains = trains
        self.settings = scenario.passengers
        self.crush = scenario.passengers.crush_load * scenario.train.capacity
        self.zone_start, self.zone_end = trains.route.zone
        self.edges, self.trips = spells.heading(trains.direction)
        shape = len(trains.ids), len(trains.route.stations)
        # Column by column in memory, since each step works on one station's.
        self.bound_for = np.zeros(shape, order="F")
        boarding, alighting, on_board = (np.zeros_like(self.bound_for) for _ in range(3))
        self.flow = Flow(trains, boarding, alighting, on_board, {area: Tally() for area in AREAS})
        # Those who rode a short train and must change: which train, and their wait for it.
        self.first_legs: list[tuple[Ints, Waits]] = []

    def run(self) -> Flow:
        last = len(self.trains.route.stations) - 1
        for station in range(last):
            self._call_at(station)
        self.flow.alighting[:, last] = self.bound_for[:, last]
        return self.flow

    def _call_at(self, station: int) -> None:
        trains, flow = self.trains, self.flow
        in_zone = self.zone_start <= station < self.zone_end
        # The destinations that a passenger of each area may have from here.
        split = self.zone_end - station if in_zone else 0
        destinations = {2: slice(0, split), 1: slice(split, None)}
        trips = np.asfortranarray(self.trips[:, station, station + 1 :])
        for area, columns in destinations.items():
            flow.tallies[area].passengers += float(trips[:, columns].sum())

        flow.alighting[:, station] = self.bound_for[:, station]
        aboard = self.bound_for[:, station + 1 :]
        changing = station == self.zone_end and self.settings.change_share > 0
        if changing:
            times, joining, crowd_of = self._joining_with_changers(station, trips)
            flow.alighting[trains.short, station] += aboard[trains.short].sum(axis=1)
            aboard[trains.short] = 0
        else:
            times, joining = self.edges, trips

        takes_any = np.full(trips.shape[1], self.settings.change_share if in_zone else 0.0)
        takes_any[destinations[2]] = 1
        departures = (trains.line_times + trains.route.departures[station]).astype(np.float64)
        patience = self.settings.longest_wait
        any_train = Calls(Queue(times, joining * takes_any), departures, ~trains.short | in_zone, patience)
        full_only = Calls(Queue(times, joining * (1 - takes_any)), departures, ~trains.short, patience)
        room = np.maximum(self.crush - aboard.sum(axis=1), 0)

        for calls, taken in zip((any_train, full_only), take(any_train, full_only, room), strict=True):
            queue = calls.queue
            if not queue.places[-1]:
                continue
            groups = queue.groups(*taken)
            boarded = queue.by_destination(groups, len(departures))
            aboard += boarded
            flow.boarding[:, station] += boarded.sum(axis=1)
            if not self.tallying:
                continue
            for area, columns in destinations.items():
                sizes = queue.joining[:, columns].sum(axis=1)
                if not sizes.any():
                    continue
                _count_unserved(flow.tallies[area], calls, taken, sizes)
                left = departures[groups.train]
                waits = Waits(
                    groups.share * sizes[groups.spell], left - groups.last_came, left - groups.first_came
                )
                if changing:
                    waits = self._with_first_legs(waits, groups, crowd_of[groups.spell])
                elif area == 1 and calls is any_train:
                    on_short = trains.short[groups.train]
                    self.first_legs.append((groups.train[on_short], waits.only(on_short)))
                    waits = waits.only(~on_short)
                flow.tallies[area].waits.append(waits)
        # Rounding alone could leave a full train a hair over its crush load.
        flow.on_board[:, station] = np.minimum(aboard.sum(axis=1), self.crush)

    def _joining_with_changers(self, station: int, trips: Floats) -> tuple[Floats, Floats, Ints]:
        """The spells at the zone's end, who joins in each, and the short train that brought them (or -1)."""
        shorts = np.flatnonzero(self.trains.short)
        arrivals = (self.trains.line_times[shorts] + self.trains.route.arrivals[station]).astype(np.float64)
        street_times = np.union1d(self.edges, arrivals)
        at = street_times.searchsorted(arrivals)
        street = divided(self.edges, trips, street_times)
        return (
            np.insert(street_times, at, arrivals),
            np.insert(street, at, self.bound_for[shorts, station + 1 :], axis=0),
            np.insert(np.full(len(street), -1), at, shorts),
        )

    def _with_first_legs(self, waits: Waits, groups: Groups, came_on: Ints) -> Waits:
        """The waits at the zone's end, with each changer's wait for the short train added."""
        if not self.first_legs:
            return waits
        changers = came_on >= 0
        rode = np.concatenate([train for train, _ in self.first_legs])
        first = pooled(part for _, part in self.first_legs)
        brought = came_on[changers]
        leg, onward = spread(brought.searchsorted(rode, "left"), brought.searchsorted(rode, "right"))
        share, second = groups.share[changers][onward], waits.longest[changers][onward]
        both = Waits(first.passengers[leg] * share, first.shortest[leg] + second, first.longest[leg] + second)
        return pooled([waits.only(~changers), both])


def _count_unserved(tally: Tally, calls: Calls, taken: tuple[Floats, Floats], sizes: Floats) -> None:
    """Add to `tally` those whom no train took, of the `sizes[spell]` in the queue who belong to it."""
    counts = np.concatenate(([0.0], sizes.cumsum()))
    if not calls.useful.any():
        tally.outside_hours += float(counts[-1])
        return
    places = np.stack((calls.cleared, calls.gone, calls.come, *taken))[:, calls.useful]
    cleared, gone, come, front, back = np.interp(places, calls.queue.places, counts)
    no_train = np.maximum(gone - cleared, 0)
    tally.outside_hours += float(no_train[0] + max(counts[-1] - come[-1], 0))
    tally.long_gap += float(no_train[1:].sum())
    # Each train passes over those who gave up since the train before; the last also leaves a queue.
    gave_up = front - np.concatenate(([0.0], back[:-1])) - no_train
    tally.left_behind += float(np.maximum(gave_up, 0).sum() + max(come[-1] - back[-1], 0))
