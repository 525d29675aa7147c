"""Everything that a plan is made from. The classes mirror the tables of the scenario file."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field

from model.core.clock import clock, duration
from model.core.fields import (
    DIRECTIONS,
    Count,
    Direction,
    EachWay,
    Format,
    Name,
    Number,
    PositiveSeconds,
    Seconds,
    TimeOfDay,
)
from model.core.line import MAX_STATIONS, Line
from model.validation.messages import validated
from model.validation.phrases import did_you_mean
from model.validation.records import CrossChecked, Frozen

MAX_INTERVALS = 500
MAX_SERVICES = 10_000
SECONDS_PER_TRAIN_AT_EQUAL_WEIGHTS = 600


def _least_first(limits: tuple[int, int]) -> tuple[int, int]:
    if limits[0] > limits[1]:
        raise ValueError(f"the least, {duration(limits[0])}, is above the most, {duration(limits[1])}")
    return limits


HeadwayLimits = Annotated[tuple[PositiveSeconds, PositiveSeconds], AfterValidator(_least_first)]
TurnaroundLimits = Annotated[tuple[Seconds, Seconds], AfterValidator(_least_first)]
DemandTimes = Literal["entry", "exit"]
Share = Annotated[Number, Field(ge=0, le=1)]
Scale = Annotated[Number, Field(ge=1e-6, le=1e12)]


class Limits(Frozen):
    headway: HeadwayLimits = (120, 660)
    turnaround: TurnaroundLimits = (120, 720)
    max_fleet: Count | None = None
    balanced: bool = False


class TerminalRules(Frozen):
    """Limits at one station, which hold whenever services turn there."""

    name: Name
    turnaround: TurnaroundLimits | None = None
    berths: Count | None = None
    depot_capacity: Count | None = None


_NO_RULES = TerminalRules(name="any station")


class Objective(Frozen):
    deviation_weight: Share = 0.9
    scales: tuple[Scale, Scale] | None = None


class Train(Frozen):
    capacity: Count = 1440


class Operator(Frozen):
    """Who runs the line. Only a GTFS export needs it, and that is where the values are checked."""

    name: Name | None = None
    url: Annotated[str, Field(max_length=2000)] | None = None
    timezone: Name | None = None


class Passengers(Frozen):
    """Where demand comes from, and how passengers board."""

    demand: Annotated[str, Field(max_length=4096)] | None = None
    demand_times: DemandTimes = "entry"
    crush_load: Annotated[Number, Field(gt=0, le=100)] = 1.5
    longest_wait: PositiveSeconds = 1800
    change_share: Share = 0.0
    growth: Annotated[Number, Field(gt=0, le=100)] = 1.0
    target_load_factor: Annotated[Number, Field(ge=0.01, le=100)] = 1.0
    stations_shown: tuple[Name, Name] | None = None


class Interval(CrossChecked):
    """A stretch of the day with one target headway for each area."""

    start: TimeOfDay
    end: TimeOfDay
    area2_headway: EachWay[PositiveSeconds]
    area1_headway: EachWay[PositiveSeconds]
    services: EachWay[Count] | None = None

    def cross_checks(self) -> list[Iterator[str]]:
        return [self._order_faults()]

    def _order_faults(self) -> Iterator[str]:
        if self.end <= self.start:
            yield (
                f"ends at {clock(self.end)}, which is not after its start at {clock(self.start)}"
                " (past midnight, count on: 25:00 for 01:00)"
            )


class Scenario(CrossChecked):
    """A line, the service wanted on it, and the rules that a plan must keep."""

    format: Format = 1
    name: Name = "Unnamed line"
    line: Line
    limits: Limits = Limits()
    terminals: tuple[TerminalRules, ...] | None = Field(None, alias="terminal", max_length=MAX_STATIONS)
    objective: Objective = Objective()
    train: Train = Train()
    operator: Operator = Operator()
    passengers: Passengers = Passengers()
    intervals: tuple[Interval, ...] = Field(alias="interval", min_length=1, max_length=MAX_INTERVALS)

    @classmethod
    def from_dict(cls, data: Any, source: str = "") -> Self:
        """Build from the tables of a scenario file. Raises `InputError`, naming every fault."""
        return validated(cls, data, source)

    def to_dict(self) -> dict[str, Any]:
        """The tables of the scenario file, as plain JSON values."""
        return self.model_dump(mode="json", by_alias=True, exclude_none=True)

    def changed(self, **tables: Any) -> Self:
        """A validated copy with some keys replaced: `changed(limits={"max_fleet": 60})`."""
        data = self.to_dict()
        for key, value in tables.items():
            data[key] = {**data.get(key, {}), **value} if isinstance(value, dict) else value
        return self.from_dict(data)

    @property
    def start(self) -> int:
        return self.intervals[0].start

    @property
    def end(self) -> int:
        return self.intervals[-1].end

    def rules_at(self, station: str) -> TerminalRules:
        return next((rules for rules in self.terminals or () if rules.name == station), _NO_RULES)

    def turnaround_at(self, station: str) -> tuple[int, int]:
        return self.rules_at(station).turnaround or self.limits.turnaround

    def service_counts(self, direction: Direction) -> tuple[int, ...]:
        """How many services each interval has: as stated, or as many as its area 2 headway fits."""
        counts = []
        now = self.start
        for number, interval in enumerate(self.intervals, start=1):
            headway = interval.area2_headway[direction]
            fitting = max(0, (2 * (interval.end - now) + headway) // (2 * headway))
            closing = 1 if number == len(self.intervals) else 0
            counts.append(interval.services[direction] if interval.services else fitting + closing)
            now += counts[-1] * headway
        return tuple(counts)

    def targets(self, direction: Direction, area: int) -> list[int]:
        """For each service in order, the target of the headway that follows it in area 1 or 2."""
        return [
            (interval.area1_headway if area == 1 else interval.area2_headway)[direction]
            for interval, count in zip(self.intervals, self.service_counts(direction), strict=True)
            for _ in range(count)
        ]

    @property
    def total_services(self) -> int:
        return sum(sum(self.service_counts(direction)) for direction in DIRECTIONS)

    @property
    def scales(self) -> tuple[float, float]:
        """F1 and F2, which put deviation and connections on one footing."""
        services = self.total_services
        return self.objective.scales or (SECONDS_PER_TRAIN_AT_EQUAL_WEIGHTS * services, services)

    @property
    def train_price(self) -> float:
        """The seconds of deviation that one train is worth: 0 at weight 1, infinite at weight 0."""
        weight = self.objective.deviation_weight
        deviation_scale, connection_scale = self.scales
        return (1 - weight) / weight * deviation_scale / connection_scale if weight else float("inf")

    def objective_value(self, deviation: float, pull_outs: float) -> float:
        """Z = w1 * deviation / F1 - w2 * connections / F2."""
        weight = self.objective.deviation_weight
        deviation_scale, connection_scale = self.scales
        connections = self.total_services - pull_outs
        return weight * deviation / deviation_scale - (1 - weight) * connections / connection_scale

    def cross_checks(self) -> list[Iterator[str]]:
        return [self._sequence_faults(), self._count_faults(), self._terminal_faults()]

    def _sequence_faults(self) -> Iterator[str]:
        for number, (before, interval) in enumerate(pairwise(self.intervals), start=2):
            if interval.start != before.end:
                fault = "overlaps" if interval.start < before.end else "leaves a gap after"
                yield (
                    f"interval {number} starts at {clock(interval.start)} and so {fault} interval "
                    f"{number - 1}, which ends at {clock(before.end)}; intervals run back to back"
                )

    def _terminal_faults(self) -> Iterator[str]:
        for name, times in Counter(rules.name for rules in self.terminals or ()).items():
            if name not in self.line.names:
                yield f'terminal "{name}" is not a station{did_you_mean(name, self.line.names)}'
            if times > 1:
                yield f'terminal "{name}" is listed {times} times; put its limits in one table'

    def _count_faults(self) -> Iterator[str]:
        most = max(sum(self.service_counts(direction)) for direction in DIRECTIONS)
        if most > MAX_SERVICES:
            yield f"the intervals ask for {most:,} services one way; the limit is {MAX_SERVICES:,}"
