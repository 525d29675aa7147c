"""One side of a comparison."""

from dataclasses import dataclass
from functools import cached_property

from dashboard.curves import CurvePoint
from dashboard.peak import Peak, peak_service
from dashboard.result import Solved
from model.errors import InputError
from model.passengers.loads import Totals


@dataclass(frozen=True)
class Side:
    """Any timetable under a label. Its figures come from its services, which need not pass the checker."""

    label: str
    solved: Solved
    curve: tuple[CurvePoint, ...] = ()

    @property
    def fleet(self) -> int:
        return self.solved.measures.fleet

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
