"""A timetable of the paper's line, in brief."""

from dataclasses import dataclass, field
from itertools import pairwise

from model.core.fields import DIRECTIONS
from model.core.plan import Service
from model.core.scenario import Scenario
from model.optimise.chaining import chain_numbers, service_id
from model.optimise.front import Point


@dataclass(frozen=True)
class ZonePoint(Point):
    """The tuples list the up services in order, then the down ones."""

    line_times: tuple[int, ...] = field(repr=False)
    short: tuple[bool, ...] = field(repr=False)
    connections: tuple[tuple[int, int], ...] = field(repr=False)

    def zone_errors(self, scenario: Scenario) -> tuple[int, ...]:
        total = first = 0
        for asked in (scenario.targets(direction, 2) for direction in DIRECTIONS):
            gaps = pairwise(self.line_times[first : first + len(asked)])
            total += sum(
                abs(later - time - target) for (time, later), target in zip(gaps, asked, strict=False)
            )
            first += len(asked)
        return (total,)

    def services(self, scenario: Scenario) -> tuple[Service, ...]:
        trips: list[dict] = []
        for direction in DIRECTIONS:
            route = scenario.line.route(direction)
            total = sum(scenario.service_counts(direction))
            for number in range(1, total + 1):
                line_time = self.line_times[len(trips)]
                first, last = route.ends(short=self.short[len(trips)])
                trips.append(
                    {
                        "id": service_id(direction, number, total),
                        "direction": direction,
                        "origin": route.stations[first],
                        "destination": route.stations[last],
                        "departure": line_time + route.departures[first],
                        "arrival": line_time + route.arrivals[last],
                    }
                )
        chains = chain_numbers((trip["departure"] for trip in trips), self.connections)
        return tuple(Service(**trip, chain=chain) for trip, chain in zip(trips, chains, strict=True))
