"""The one timetable type. The classes mirror the plan file.

An optimised plan, an operator's published day and an edited one differ only in what they state of themselves.
"""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from model.core.fields import LONGEST_NAME, Direction, Format, Name
from model.core.line import MAX_STATIONS
from model.core.scenario import MAX_SERVICES, Scale, Scenario, Share, Trains
from model.validation.messages import validated
from model.validation.records import CrossChecked, Frozen

Strategy = Literal["short-turn", "full-length"]
STRATEGIES: tuple[Strategy, Strategy] = ("short-turn", "full-length")

_LATEST = 10**8
_Text = Annotated[str, Field(max_length=LONGEST_NAME)]
_Time = Annotated[int, Field(ge=-_LATEST, le=_LATEST)]
_STATED_IN_FORMAT_1 = ("strategy", "status", "deviation", "pull_outs", "fleet", "objective", "bound")
_KEYS_OF_FORMAT_2 = frozenset({"name", "chains_inferred"})
_SERVICE_KEYS_OF_FORMAT_2 = frozenset({"calls", "closed", "empty", "locked", "block"})


def _optional(default: Any, **rules: Any) -> Any:
    """A key of format 2, which is written only where it says something."""
    return Field(default, exclude_if=lambda value: value == default, **rules)


class Call(NamedTuple):
    station: _Text
    arrival: _Time
    departure: _Time


def _three_values(call: Any) -> Any:
    if isinstance(call, list | tuple) and len(call) == len(Call._fields):
        return call
    raise ValueError("must be a list of three values: [station, arrival, departure]")


_Calls = Annotated[tuple[Annotated[Call, BeforeValidator(_three_values)], ...], Field(fail_fast=True)]


class Service(Frozen):
    """One trip. Times are seconds after midnight; services of one chain are run by one train.

    Without `calls`, it calls at every station at the line's own times. Nobody boards or alights at its
    `closed` stations, nor anywhere if it is `empty`. `block` is the operator's name for its train's day.
    """

    # Other programs may add keys of their own to a plan file.
    model_config = ConfigDict(extra="ignore")

    id: _Text
    direction: Direction
    origin: _Text
    destination: _Text
    departure: _Time
    arrival: _Time
    chain: int
    block: _Text | None = _optional(None)
    locked: bool = _optional(False)
    empty: bool = _optional(False)
    closed: tuple[_Text, ...] = _optional((), max_length=MAX_STATIONS, fail_fast=True)
    calls: _Calls | None = _optional(None, max_length=MAX_STATIONS)


class SearchFigures(NamedTuple):
    pull_outs: int
    fleet: int
    deviation: int

    def trains(self, by: Trains) -> int:
        return self.fleet if by == "fleet" else self.pull_outs


class Plan(CrossChecked):
    """A timetable, and what a search knows about it. Format 1 states every figure; format 2 need state none.

    `objective` is Z, `bound` a proven lower bound on Z, and `status` is optimal only when they meet.
    `deviation_weight` and `scales` are those behind Z, which need not be the scenario file's. So is
    `trains_priced`, which is stated only when it is the fleet.
    With `chains_inferred`, the source did not say which train runs what, so the fleet is an estimate.
    """

    model_config = ConfigDict(extra="ignore")

    format: Format = 1
    name: Name | None = _optional(None)
    strategy: Strategy | None = None
    status: Literal["optimal", "feasible"] | None = None
    deviation: int | None = None
    pull_outs: int | None = None
    fleet: int | None = None
    objective: float | None = None
    bound: float | None = None
    deviation_weight: Share | None = None
    scales: tuple[Scale, Scale] | None = None
    trains_priced: Trains | None = None
    chains_inferred: bool = _optional(False)
    services: tuple[Service, ...] = Field(max_length=2 * MAX_SERVICES)

    @classmethod
    def from_dict(cls, data: Any, source: str = "") -> Self:
        """Build from the contents of a plan file. Raises `InputError`, naming every fault."""
        return validated(cls, data, source)

    def to_dict(self) -> dict[str, Any]:
        """The contents of the plan file, as plain JSON values."""
        return self.model_dump(mode="json", exclude_none=True)

    @property
    def title(self) -> str:
        """What to call it after a colon: "Today", "short-turn plan" or "timetable"."""
        return self.name or (f"{self.strategy} plan" if self.strategy else "timetable")

    @property
    def figures(self) -> SearchFigures:
        """As a search states them. For any other timetable, measure it."""
        if self.pull_outs is None or self.fleet is None or self.deviation is None:
            raise ValueError("the timetable does not state its figures")
        return SearchFigures(self.pull_outs, self.fleet, self.deviation)

    def cross_checks(self) -> list[Iterator[str]]:
        return [self._missing_figures(), self._service_faults()]

    def _missing_figures(self) -> Iterator[str]:
        if self.format == 1:
            yield from (f"{key}: is missing" for key in _STATED_IN_FORMAT_1 if getattr(self, key, "") is None)

    def _service_faults(self) -> Iterator[str]:
        if self.format > 1 and not self.services:
            yield "services: must have at least one service"
        if self.format > 1:
            for number, service in enumerate(self.services, start=1):
                if not service.id.strip():
                    yield f"services {number} > id: must not be empty"
        # Only a program can get these past `_keys_of_its_format`, by making its own `Service` objects.
        if self.format == 1 and any(each.calls or each.closed or each.empty for each in self.services):
            yield "format: must be 2 for services that have calls, closed stations or no passengers"

    @model_validator(mode="before")
    @classmethod
    def _keys_of_its_format(cls, data: Any) -> Any:
        """In a file of format 1, a key of format 2 is some other program's."""
        if not isinstance(data, dict) or data.get("format", 1) != 1:
            return data
        data = _without(data, _KEYS_OF_FORMAT_2)
        services = data.get("services")
        if isinstance(services, list) and _any_has(services, _SERVICE_KEYS_OF_FORMAT_2):
            return data | {"services": [_without(each, _SERVICE_KEYS_OF_FORMAT_2) for each in services]}
        return data


def _any_has(tables: list[Any], keys: frozenset[str]) -> bool:
    try:
        return not all(map(keys.isdisjoint, tables))
    except TypeError:  # one is no table, which validation will say
        return True


def _without(table: Any, keys: frozenset[str]) -> Any:
    if not isinstance(table, dict) or keys.isdisjoint(table):
        return table
    return {key: value for key, value in table.items() if key not in keys}


def trains_from_best(scenario: Scenario, plan: Plan) -> float | None:
    """The gap between objective and bound, in trains. None if unknown, or at weight 1: a train is free."""
    weight = scenario.objective.deviation_weight if plan.deviation_weight is None else plan.deviation_weight
    if weight == 1 or plan.objective is None or plan.bound is None:
        return None
    if plan.status == "optimal":
        return 0.0
    _, connection_scale = plan.scales or scenario.scales
    return max(0.0, plan.objective - plan.bound) * connection_scale / (1 - weight)
