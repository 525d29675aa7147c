"""The zones that a line allows, and the headways that the demand needs with each."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from model.advice.options import Zone
from model.fields import Direction
from model.line import Line
from model.passengers.demand import Demand, Floats
from model.passengers.headways import headways_from_demand
from model.passengers.sections import SectionFlows
from model.scenario import Scenario


def allowed_zones(line: Line) -> list[Zone]:
    """Every pair of stations that can turn trains, in the up direction, but for the whole line."""
    places = line.turn_backs
    return [zone for zone in combinations(places, 2) if zone != (places[0], places[-1])]


@dataclass(frozen=True, eq=False)
class Candidate:
    """A zone (None for full-length operation) with its headways, in `scenario`.

    `expected[interval]` is the load factor of the fullest train by hourly flows, without the margins.
    """

    zone: Zone | None
    scenario: Scenario
    margins: Floats
    expected: Floats

    @property
    def turns_short(self) -> bool:
        return any(each.area1_headway != each.area2_headway for each in self.scenario.intervals)


@dataclass(frozen=True, eq=False)
class Need:
    """A demand on a line, with its flows worked out once for all zones."""

    scenario: Scenario
    demand: Demand
    flows: SectionFlows

    def candidate(self, zone: Zone | None, margins: Floats) -> Candidate:
        """The headways that would carry each interval's demand, were it `margins[interval]` times as great."""
        scale = margins[self.flows.intervals, None, None]
        riding = {way: flows * scale for way, flows in self.flows.riding.items()}
        flows = (SectionFlows if zone else _NoShortServices)(self.flows.intervals, riding)
        line = self.scenario.line.model_copy(update={"short_turn": zone}) if zone else self.scenario.line
        headways = headways_from_demand(self.scenario.model_copy(update={"line": line}), self.demand, flows)
        by_area = np.reshape([row.load_factor for row in headways.rows], (len(margins), -1))
        return Candidate(zone, headways.scenario, margins, by_area.max(axis=1) / margins)


class _NoShortServices(SectionFlows):
    """Flows in which a short service is of use to nobody, so that the headways call for none."""

    def full_length_only(self, direction: Direction, zone: tuple[int, int], change_share: float) -> Floats:
        return self.everyone(direction)
