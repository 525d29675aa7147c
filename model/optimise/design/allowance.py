"""The trains and the distance that a design may use."""

import math
from typing import NamedTuple, Self

from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.measure import measure
from model.validation.phrases import counted, listed


class Allowance(NamedTuple):
    """`distance` is in train-km, or in running hours on a line without km. None is no limit."""

    fleet: int | None
    distance: float | None

    @classmethod
    def used_by(cls, scenario: Scenario, plan: Plan) -> Self:
        measured = measure(scenario, plan)
        return cls(measured.fleet, measured.running_hours if measured.train_km is None else measured.train_km)

    def allows(self, fleet: int | None, distance: float | None) -> bool:
        most = (self.distance or math.inf) + 1e-6
        return (fleet or 0) <= (self.fleet or math.inf) and (distance or 0) <= most

    def words(self, scenario: Scenario) -> str:
        """`34 trains and 12,064 train-km`."""
        unit = "train-km" if scenario.track.has_km else "running hours"
        fleet = [counted(self.fleet, "train")] if self.fleet else []
        distance = [f"{self.distance:,.1f}".removesuffix(".0") + f" {unit}"] if self.distance else []
        return listed(fleet + distance)
