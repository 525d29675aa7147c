"""Boarding by brute force, sharing no code with the product: small parties of passengers, call by call."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby

import numpy as np

STEP = 10  # seconds; a party is those who come in one step


@dataclass(frozen=True)
class Party:
    size: float
    came: float
    way: tuple  # the stations that are still ahead, from this one
    would_change: bool
    waited: float = 0.0
    saw_a_train: bool = False


class Simulation:
    """`way_between(origin, destination)` lists a trip's stations, or is None if it needs a reversal."""

    def __init__(self, scenario, services, demand, names, way_between):
        self.settings = scenario.passengers
        self.crush = self.settings.crush_load * scenario.train.capacity
        self.open = {
            each.id: [call.station for call in each.calls if not (each.empty or call.station in each.closed)]
            for each in services
        }
        self.services = services
        self.through, self.alights_at, self.departures = map(
            cache, (self.through, self.alights_at, self.departures)
        )
        self.platforms, self.aboard = defaultdict(list), defaultdict(list)
        self.boarding, self.on_board, self.unserved, self.waits = Counter(), {}, Counter(), []
        for (start, end), table in zip(demand.bands, demand.trips, strict=True):
            for origin, destination in np.argwhere(table):
                way, count = way_between(names[origin], names[destination]), table[origin, destination]
                self.arrive(way, count, np.arange(start + STEP / 2, end, STEP))
        events = [(call.arrival, 0, each.id, call.station) for each in services for call in each.calls]
        events += [(call.departure, 1, each.id, call.station) for each in services for call in each.calls]
        for time, leaving, service, station in sorted(events):
            (self.leave if leaving else self.reach)(service, station, time)
        for party in (party for parties in self.platforms.values() for party in parties):
            self.unserved[self.cause(party)] += party.size

    def through(self, origin, destination):
        onward = (calls[calls.index(origin) :] for calls in self.open.values() if origin in calls)
        return any(destination in calls for calls in onward)

    def alights_at(self, service, way, would_change):
        """Where a party would leave this train, or None if it would not board."""
        calls = self.open[service]
        ahead = calls[calls.index(way[0]) + 1 :] if way[0] in calls else []
        if way[-1] in ahead:
            return way[-1]
        if self.through(way[0], way[-1]):
            ahead = ahead[-1:] if would_change else []
        return next((each for each in ahead[::-1] if each in way and self.through(each, way[-1])), None)

    def arrive(self, way, count, moments):
        if not (way and any(self.alights_at(service, way, True) for service in self.open)):
            self.unserved["no_service"] += count
            return
        share = self.settings.change_share
        for would_change, part in ((True, share), (False, 1 - share)):
            size = count * part / len(moments)
            self.platforms[way, would_change] += [
                Party(size, at, way, would_change) for at in moments if size
            ]

    def reach(self, service, station, time):
        for party in (party for end, party in self.aboard[service] if end == station):
            if station == party.way[-1]:
                self.waits.append((party.waited, party.size))
            else:
                way = party.way[party.way.index(station) :]
                self.platforms[way, False].append(Party(party.size, time, way, False, party.waited))
        self.aboard[service] = [(end, party) for end, party in self.aboard[service] if end != station]

    def leave(self, service, station, time):
        wanting = []
        for (way, would_change), parties in self.platforms.items():
            if way[0] == station and (end := self.alights_at(service, way, would_change)):
                here = [time - self.settings.longest_wait <= party.came <= time for party in parties]
                wanting += [(end, party) for party, is_here in zip(parties, here, strict=True) if is_here]
                parties[:] = [party for party, is_here in zip(parties, here, strict=True) if not is_here]
        load = sum(party.size for _, party in self.aboard[service])
        for came, together in groupby(sorted(wanting, key=_came), key=_came):
            together = list(together)
            share = min(1, max(self.crush - load, 0) / sum(party.size for _, party in together))
            for end, party in together:
                if size := party.size * share:
                    self.aboard[service].append(
                        (end, replace(party, size=size, waited=party.waited + time - came))
                    )
                    self.boarding[service, station] += size
                    load += size
                if size := party.size * (1 - share):
                    self.platforms[party.way, party.would_change].append(
                        replace(party, size=size, saw_a_train=True)
                    )
        self.on_board[service, station] = load

    def cause(self, party):
        if party.saw_a_train:
            return "left_behind"
        times = self.departures(party.way, party.would_change)
        return "long_gap" if min(times) < party.came < max(times) else "outside_hours"

    def departures(self, way, would_change):
        useful = (each for each in self.services if self.alights_at(each.id, way, would_change))
        return [call.departure for each in useful for call in each.calls if call.station == way[0]]


def _came(wanting):
    return wanting[1].came
