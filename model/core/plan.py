"""A timetable with its chains and headline figures. The classes mirror the plan file."""

from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Field

from model.core.fields import LONGEST_NAME, Direction, Format
from model.core.scenario import MAX_SERVICES, Scale, Scenario, Share
from model.validation.messages import validated
from model.validation.records import Frozen

Strategy = Literal["short-turn", "full-length"]
STRATEGIES: tuple[Strategy, Strategy] = ("short-turn", "full-length")

_LATEST = 10**8
_Text = Annotated[str, Field(max_length=LONGEST_NAME)]


class Service(Frozen):
    """One trip. Times are seconds after midnight; services of one chain are run by one train."""

    # Other programs may add keys of their own to a plan file.
    model_config = ConfigDict(extra="ignore")

    id: _Text
    direction: Direction
    origin: _Text
    destination: _Text
    departure: int = Field(ge=-_LATEST, le=_LATEST)
    arrival: int = Field(ge=-_LATEST, le=_LATEST)
    chain: int


class Plan(Frozen):
    """`objective` is Z, `bound` a proven lower bound on Z, and `status` is optimal only when they meet.

    `deviation_weight` and `scales` are those behind Z, which need not be the scenario file's.
    """

    model_config = ConfigDict(extra="ignore")

    format: Format = 1
    strategy: Strategy
    status: Literal["optimal", "feasible"]
    deviation: int
    pull_outs: int
    fleet: int
    objective: float
    bound: float
    deviation_weight: Share | None = None
    scales: tuple[Scale, Scale] | None = None
    services: tuple[Service, ...] = Field(max_length=2 * MAX_SERVICES)

    @classmethod
    def from_dict(cls, data: Any, source: str = "") -> Self:
        """Build from the contents of a plan file. Raises `InputError`, naming every fault."""
        return validated(cls, data, source)

    def to_dict(self) -> dict[str, Any]:
        """The contents of the plan file, as plain JSON values."""
        return self.model_dump(mode="json", exclude_none=True)


def trains_from_best(scenario: Scenario, plan: Plan) -> float | None:
    """The gap between objective and bound, in trains. None at weight 1, where a train has no price."""
    weight = scenario.objective.deviation_weight if plan.deviation_weight is None else plan.deviation_weight
    if weight == 1:
        return None
    if plan.status == "optimal":
        return 0.0
    _, connection_scale = plan.scales or scenario.scales
    return max(0.0, plan.objective - plan.bound) * connection_scale / (1 - weight)
