"""How many passengers an hour want each section, whatever the zone and the timetable."""

from dataclasses import dataclass

import numpy as np

from model.core.arrays import Floats, Ints
from model.core.clock import HOUR
from model.core.fields import DIRECTIONS, Direction
from model.core.scenario import Scenario
from model.passengers.demand import Demand
from model.passengers.demand_periods import band_shares, periods_of


@dataclass(frozen=True, eq=False)
class SectionFlows:
    """Passengers an hour, by the line time of the trains that they would catch.

    Each interval is cut into equal windows of about an hour; `intervals[window]` says whose it is.
    `riding[direction][window, a, b]` board at or before station a and alight at or after b, in travel order.
    """

    intervals: Ints
    riding: dict[Direction, Floats]

    def everyone(self, direction: Direction) -> Floats:
        """The flow in each window over each section."""
        return self.riding[direction].diagonal(1, 1, 2)

    def full_length_only(self, direction: Direction, zone: tuple[int, int], change_share: float) -> Floats:
        """The part of `everyone` that is on full-length trains because a short one will not do."""
        riding, (first, last) = self.riding[direction], zone
        flows = self.everyone(direction).copy()
        flows[:, first:last] = riding[:, first - 1, first + 1 : last + 1] if first else 0
        if last + 1 < riding.shape[2]:
            right_through = riding[:, first - 1, last + 1, None] if first else 0
            flows[:, first:last] += (1 - change_share) * (riding[:, first:last, last + 1] - right_through)
        return flows


def section_flows(scenario: Scenario, demand: Demand) -> SectionFlows:
    """Reusable for any scenario with the same stations, interval times and growth."""
    starts = [
        np.linspace(each.start, each.end, max(1, round((each.end - each.start) / HOUR)), endpoint=False)
        for each in scenario.intervals
    ]
    times = np.append(np.concatenate(starts), scenario.end)
    periods = periods_of(scenario, demand)
    bands = np.column_stack((periods.edges[:-1], periods.edges[1:]))
    riding = {}
    for direction in DIRECTIONS:
        trips = periods.trips if direction == "up" else periods.trips[:, ::-1, ::-1]
        leads = scenario.line.route(direction).departures
        by_origin = [band_shares(bands, times + lead) @ trips[:, at] for at, lead in enumerate(leads)]
        hourly = np.triu(np.stack(by_origin, axis=1)) * (HOUR / np.diff(times))[:, None, None]
        riding[direction] = hourly.cumsum(axis=1)[:, :, ::-1].cumsum(axis=2)[:, :, ::-1]
    return SectionFlows(np.repeat(np.arange(len(starts)), [len(each) for each in starts]), riding)
