"""One side of a comparison."""

from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from statistics import median_low

from plotly.graph_objects import Figure

from dashboard.reporting.comparing.peak import Peak, busiest_hour, peak_service
from dashboard.reporting.curves import CurvePoint
from dashboard.reporting.figures.train_graph import train_graph
from dashboard.reporting.solved import Solved
from dashboard.reporting.wording import BASELINE_NAMES, STRATEGY_NAMES, trains
from model.core.fields import DIRECTIONS
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.core.timetable import service_groups
from model.evaluate.conflicts import conflict_statement
from model.evaluate.headways import entering
from model.evaluate.turnarounds import Turnarounds, stands, turnarounds
from model.optimise.baseline import Basis
from model.passengers.loads import Totals
from model.validation.errors import InputError

SHORT_TURN = STRATEGY_NAMES["short-turn"]
TODAY = "Today"
IMPROVED_LABEL = "Improved"
EDITED_LABEL = "Edited"
ON_SCREEN = "Plan on screen"
# How a sentence names these labels. It quotes any other.
PHRASES = {
    SHORT_TURN: "short turning",
    STRATEGY_NAMES["full-length"]: "full-length operation",
    ON_SCREEN: "the plan on screen",
    TODAY: "today's timetable",
    IMPROVED_LABEL: "the improved timetable",
    EDITED_LABEL: "the edited timetable",
}


@dataclass(frozen=True)
class Side:
    """Any timetable under a label. Its figures come from its services, which need not pass the checker.

    It has a `basis` if it is the baseline of the short-turn plan that it faces.
    """

    label: str
    solved: Solved
    curve: tuple[CurvePoint, ...] = ()
    basis: Basis | None = None

    @property
    def fleet(self) -> int:
        return self.solved.measures.fleet

    @property
    def scenario(self) -> Scenario:
        return self.solved.scenario

    @property
    def phrase(self) -> str:
        """Its name within a sentence."""
        return PHRASES.get(self.label, f"“{self.label}”")

    @property
    def full_phrase(self) -> str:
        """The same, saying which plan it is if it is a baseline."""
        return BASELINE_NAMES[self.basis].phrase if self.basis else self.phrase

    @property
    def conflict_statement(self) -> str:
        """A sentence that names it. It is empty if there is no conflict."""
        return conflict_statement(self.solved.conflicts, self.phrase[0].upper() + self.phrase[1:])

    @property
    def summary(self) -> str:
        measures = self.solved.measures
        kinds = f"{measures.short_services:,} short" if measures.short_services else "all full-length"
        fleet = trains(self.fleet) + " (est.)" * self.solved.plan.chains_inferred
        return f"{fleet}, {measures.services:,} services, {kinds}"

    @property
    def has_peak(self) -> bool:
        """Whether it was planned to its scenario's targets, so that they say when its `peak` is."""
        plan = self.solved.plan
        return plan.format == 1 if self.scenario.has_zone else plan.strategy is not None

    def place(self, area: int) -> str:
        """Where an area is, within a sentence."""
        if self.scenario.has_zone:
            return "in the zone" if area == 2 else "outside the zone"
        track = self.scenario.track
        first, last = track.areas[area - 1].stretches[0]
        return f"between {track.names[first]} and {track.names[last]}"

    @cached_property
    def services_by_area(self) -> dict[int, int]:
        measures = self.solved.measures
        if self.scenario.has_zone:
            return {2: measures.services, 1: measures.services - measures.short_services}
        ways = zip(*(entering(self.scenario, self.solved.plan, way) for way in DIRECTIONS), strict=True)
        return {number: len(up) + len(down) for number, (up, down) in enumerate(ways, start=1)}

    @cached_property
    def peak(self) -> Peak:
        return peak_service(self.solved)

    @cached_property
    def busiest_hour(self) -> int:
        return busiest_hour(self.solved)

    @cached_property
    def median_turnaround(self) -> int | None:
        """In seconds. None if no train turns round."""
        turns = [each for at_terminal in stands(self.solved.plan).values() for each in at_terminal]
        return median_low(turns) if turns else None

    @cached_property
    def turnarounds(self) -> dict[str, Turnarounds]:
        return turnarounds(self.scenario, self.solved.plan)

    @cached_property
    def stopping_patterns(self) -> list[tuple[list[str], int]]:
        """The stations at which some services take passengers, and how many services do so."""
        names = self.scenario.track.names
        return [
            ([names[at] for at in compress(group.stretch.stations, group.open)], len(group.services))
            for group in service_groups(self.scenario, self.solved.plan.services)
        ]

    @cached_property
    def passengers(self) -> Totals | None:
        """None if the scenario has no demand that can be read."""
        try:
            return self.solved.loads.totals()
        except InputError:
            return None

    @cached_property
    def mean_waits(self) -> dict[int, float]:
        """By the area's number. Only for a side that has `passengers`."""
        numbers = (area.number for area in self.scenario.track.areas)
        return {number: self.solved.loads.totals(area=number).mean_wait for number in numbers}

    @property
    def estimated(self) -> bool:
        """Whether its passenger figures rest on an estimate."""
        return self.passengers is not None and self.solved.demand.estimated

    def graph(
        self,
        width: int,
        height: int,
        key: str,
        span: tuple[int, int] | None = None,
        behind: Plan | None = None,
    ) -> Figure:
        plan = self.solved.plan
        return train_graph(self.scenario, plan, width=width, height=height, key=key, span=span, behind=behind)
