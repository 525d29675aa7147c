"""One side of a comparison."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from plotly.graph_objects import Figure

from dashboard.reporting.comparing.peak import Peak, peak_service
from dashboard.reporting.curves import CurvePoint
from dashboard.reporting.figures.train_graph import train_graph
from dashboard.reporting.solved import Solved
from dashboard.reporting.wording import trains
from model.core.plan import Service
from model.core.scenario import Scenario
from model.core.timetable import stop_times
from model.passengers.loads import Totals
from model.validation.errors import InputError

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class Side:
    """Any timetable under a label. Its figures come from its services, which need not pass the checker."""

    label: str
    solved: Solved
    curve: tuple[CurvePoint, ...] = ()

    @property
    def fleet(self) -> int:
        return self.solved.measures.fleet

    @property
    def scenario(self) -> Scenario:
        return self.solved.scenario

    @property
    def services(self) -> tuple[Service, ...]:
        return self.solved.plan.services

    @property
    def summary(self) -> str:
        short = self.solved.measures.short_services
        kinds = f"{short:,} short" if short else "all full-length"
        return f"{trains(self.fleet)}, {len(self.services):,} services, {kinds}"

    @cached_property
    def peak(self) -> Peak:
        return peak_service(self.solved)

    @cached_property
    def passengers(self) -> Totals | None:
        """None if the scenario has no demand that can be read."""
        try:
            return self.solved.loads.totals()
        except InputError:
            return None

    @property
    def estimated(self) -> bool:
        """Whether its passenger figures rest on an estimate."""
        return self.passengers is not None and self.solved.demand.estimated

    def stop_times(self) -> "DataFrame":
        return stop_times(self.scenario, self.services)

    def graph(self, width: int, height: int, key: str) -> Figure:
        return train_graph(self.scenario, self.solved.plan, width=width, height=height, key=key)
