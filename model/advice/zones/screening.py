"""Give each zone its headways, and estimate its fleet, crowding and wait without making a timetable."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from model.advice.options import Ends, Estimate
from model.advice.zones.fleet import Circulation, leanest, rates_of
from model.core.arrays import Floats
from model.core.clock import HOUR
from model.core.fields import DIRECTIONS
from model.core.line import Line
from model.core.scenario import Scenario
from model.passengers.demand import Demand
from model.passengers.headways import HeadwayPair, headway_pairs_from_demand
from model.passengers.sections import SectionFlows, section_flows


def allowed_zones(line: Line) -> list[Ends]:
    """Every pair of stations that can turn trains, in the up direction, but for the whole line."""
    places = line.turn_backs
    return [zone for zone in combinations(places, 2) if zone != (places[0], places[-1])]


@dataclass(frozen=True, eq=False)
class Candidate:
    """A zone, in `scenario`, and the headway pairs that would carry `margins` times each interval's demand.

    `expected[interval]` is the load factor of the fullest train by hourly flows, without the margin.
    """

    scenario: Scenario
    pairs: list[HeadwayPair]
    margins: Floats
    expected: Floats
    estimate: Estimate


class Need:
    """A demand on a line, with its flows worked out once for all zones."""

    def __init__(self, scenario: Scenario, demand: Demand) -> None:
        self.scenario, self.demand = scenario, demand
        self._flows = section_flows(scenario, demand)
        self._trips = _trips_by_interval(scenario, self._flows)

    def candidate(self, zone: Ends | None, margins: Floats) -> Candidate:
        """None for `zone` is full-length operation. Depots and terminals' rules stay at their stations."""
        line = self.scenario.line.model_copy(update={"short_turn": zone}) if zone else self.scenario.line
        scenario = self.scenario.model_copy(update={"line": line})
        scale = margins[self._flows.intervals, None, None]
        riding = {direction: flows * scale for direction, flows in self._flows.riding.items()}
        loads = headway_pairs_from_demand(scenario, SectionFlows(self._flows.intervals, riding))
        circulation = Circulation(scenario)
        # With no depot at either of its ends, no train can join the zone's short services.
        stocked = any(map(self.scenario.track.has_depot, zone or ()))
        choices = [[pair for pair in each if stocked or pair.ratio == 1] for each in loads]
        pairs = leanest(circulation, choices)
        peaks = np.array([each[pair] for each, pair in zip(loads, pairs, strict=True)])
        rates = rates_of(pairs)
        estimate = Estimate(
            short_turn=zone,
            fleet=float(circulation.fleet(rates)),
            peak_load_factor=float(peaks.max()),
            mean_wait=self._mean_wait(line, pairs),
            turns_short=any(pair.ratio > 1 for pair in pairs),
            train_hours=float(circulation.train_hours(rates)),
        )
        return Candidate(scenario, pairs, margins, peaks / margins, estimate)

    def _mean_wait(self, line: Line, pairs: list[HeadwayPair]) -> float:
        """Half of the zone's headway for a trip within the zone, and half of area 1's for any other."""
        first, last = line.zone
        everyone = self._trips.sum(axis=(1, 2))
        within = self._trips[:, first : last + 1, first : last + 1].sum(axis=(1, 2))
        headways, ratios = np.transpose(pairs)
        waited = (within + (everyone - within) * ratios) @ headways / 2
        return float(waited / everyone.sum()) if everyone.any() else 0.0


def _trips_by_interval(scenario: Scenario, flows: SectionFlows) -> Floats:
    """`trips[interval, origin, destination]`, undoing the running sums in which flows are kept."""
    up, down = (
        -np.diff(np.diff(flows.riding[direction], axis=1, prepend=0), axis=2, append=0)
        for direction in DIRECTIONS
    )
    hourly = up + down[:, ::-1, ::-1]
    return np.stack(
        [
            hourly[flows.intervals == number].mean(axis=0) * (interval.end - interval.start) / HOUR
            for number, interval in enumerate(scenario.intervals)
        ]
    )
