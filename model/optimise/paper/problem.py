"""A scenario as arrays. Services are numbered through both directions: the up ones, then the down ones."""

from copy import copy
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np

from model.core.arrays import Flags, Ints
from model.core.fields import Direction, opposite
from model.core.plan import Strategy
from model.core.scenario import Scenario
from model.optimise.cached import cached
from model.optimise.turns import Terminal, Turns

LONGEST_BLOCK = 3


@dataclass(frozen=True)
class ZoneTerminal(Terminal):
    """Where services of one direction end and those of the other begin.

    A train's turnaround is the departing service's line time, less the arriving one's, less `lag`.
    """

    serves: Literal["all", "full", "short"]
    arriving: range
    departing: range
    lag: int

    def calling(self, way: range, short: Flags) -> Ints:
        """Those services of one direction that begin or end here."""
        services = np.arange(way.start, way.stop)
        if self.serves == "all":
            return services
        return services[short[way.start : way.stop] == (self.serves == "short")]

    def turns(self, times: Ints, short: Flags) -> Turns:
        """The arrivals and departures here, with no connections yet."""
        arrivals, departures = self.calling(self.arriving, short), self.calling(self.departing, short)
        return Turns(self, arrivals, departures, times[arrivals] + self.lag, times[departures], self.lag)


class Problem:
    """A block is a full-length service and the short ones that follow it; its size is their number."""

    def __init__(self, scenario: Scenario, strategy: Strategy) -> None:
        self.scenario = scenario
        self.strategy = strategy
        self.by_fleet = scenario.trains_priced == "fleet"
        self.start, self.end = scenario.start, scenario.end
        self.least_headway, self.most_headway = scenario.limits.headway
        ups = sum(scenario.service_counts("up"))
        self.size = scenario.total_services
        self.ways: dict[Direction, range] = {"up": range(ups), "down": range(ups, self.size)}
        self.area1_targets, self.area2_targets = (
            np.array([*scenario.targets("up", area), *scenario.targets("down", area)]) for area in (1, 2)
        )
        self.terminals = tuple(map(self._terminal, scenario.track.terminals))

    @property
    def day(self) -> int:
        return self.end - self.start

    @cached
    def followed(self) -> Ints:
        """Every service but the last of each direction: those that a headway follows."""
        return np.concatenate([np.arange(way.start, way.stop - 1) for way in self.ways.values()])

    @cached
    def trip_times(self) -> Ints:
        """How long each service takes: a row for full-length, and a row for short."""
        times = np.empty((2, self.size), dtype=np.int64)
        for direction, way in self.ways.items():
            route = self.scenario.line.route(direction)
            for row, short in zip(times, (False, True), strict=True):
                first, last = route.ends(short=short)
                row[way] = route.arrivals[last] - route.departures[first]
        return times

    @cached
    def longest_block(self) -> int:
        # With no depot at either end of the zone, no train can reach it to run the first short service.
        reachable = any(terminal.has_depot for terminal in self.terminals if terminal.serves != "full")
        if self.strategy == "full-length" or not reachable:
            return 1
        return min(LONGEST_BLOCK, self.most_headway // self.least_headway)

    @cached
    def shorts_pair_up(self) -> bool:
        """Whether both directions need the same number of short services."""
        return self.scenario.limits.balanced or not all(terminal.has_depot for terminal in self.terminals)

    def with_patient_trains(self) -> Self:
        """The fleet is what the pull-outs would be if trains could wait for as long as they liked."""
        patient = copy(self)
        patient.terminals = tuple(
            replace(terminal, most=self.day + abs(terminal.lag), berths=None) for terminal in self.terminals
        )
        return patient

    def blocks(self, short: Flags) -> tuple[Ints, Ints]:
        """The full-length service that opens each block, and the one that follows it."""
        fulls = np.flatnonzero(~short)
        within_a_way = fulls[1:] != self.ways["down"].start
        return fulls[:-1][within_a_way], fulls[1:][within_a_way]

    def errors(self, times: Ints, short: Flags) -> tuple[Ints, Ints]:
        """How far each headway is from its target, in area 1 and in area 2."""
        opening, closing = self.blocks(short)
        return (
            np.abs(times[closing] - times[opening] - self.area1_targets[opening]),
            np.abs(np.diff(times) - self.area2_targets[:-1])[self.followed],
        )

    def within_limits(self, headways: Ints) -> Ints:
        return np.clip(headways, self.least_headway, self.most_headway)

    def _terminal(self, name: str) -> ZoneTerminal:
        line = self.scenario.line
        at = line.names.index(name)
        departs: Direction = "up" if at in (0, line.zone[0]) else "down"
        inward, outward = line.route(opposite(departs)), line.route(departs)
        is_end = at in (0, len(line.names) - 1)
        return ZoneTerminal(
            **vars(Terminal.of(self.scenario, name)),
            serves="short" if not is_end else "all" if at in line.zone else "full",
            arriving=self.ways[opposite(departs)],
            departing=self.ways[departs],
            lag=inward.arrivals[inward.stations.index(name)]
            - outward.departures[outward.stations.index(name)],
        )
