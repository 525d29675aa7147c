"""Everything that a plan is made from. The classes mirror the tables of the scenario file."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from operator import attrgetter
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, PlainSerializer

from model.core.branches import Area, Branch, Pattern, track_faults
from model.core.clock import clock, duration
from model.core.fields import (
    DIRECTIONS,
    Count,
    Direction,
    Format,
    Name,
    Number,
    PositiveSeconds,
    Seconds,
)
from model.core.format_keys import format_faults
from model.core.interval import NO_SERVICE, Interval
from model.core.line import MAX_STATIONS, NEEDS_A_ZONE, Line
from model.core.track import Track, track_of
from model.validation.errors import InputError
from model.validation.messages import validated
from model.validation.phrases import did_you_mean, listed
from model.validation.records import CrossChecked, Frozen
from model.validation.setting_names import place

MAX_INTERVALS = 500
MAX_PATTERNS = 500
MAX_CHOICES = 1000
MAX_SERVICES = 10_000
SECONDS_PER_TRAIN_AT_EQUAL_WEIGHTS = 600


def _least_first(limits: tuple[int, int]) -> tuple[int, int]:
    if limits[0] > limits[1]:
        raise ValueError(f"the least, {duration(limits[0])}, is above the most, {duration(limits[1])}")
    return limits


def _sorted_choices(choices: Any) -> Any:
    """Pairs of key and value, from a table or a workbook's list of `KEY=VALUE`. None if there are none."""
    if isinstance(choices, list) and all(isinstance(each, str) and "=" in each for each in choices):
        choices = {key.strip(): value.strip() for key, _, value in (each.partition("=") for each in choices)}
    if choices is None or isinstance(choices, tuple):
        return choices or None
    if not isinstance(choices, dict) or not all(isinstance(each, str) for each in choices.values()):
        raise ValueError('must be a table of texts, such as { C = "origin", "C.unit" = "hours" }')
    return tuple(sorted(choices.items())) or None


_ChoiceText = Annotated[str, Field(min_length=1, max_length=300)]
# Pairs, so that a scenario can be hashed; a file has them as a table.
ReadingChoices = Annotated[
    Annotated[tuple[tuple[_ChoiceText, _ChoiceText], ...], Field(max_length=MAX_CHOICES)] | None,
    BeforeValidator(_sorted_choices),
    PlainSerializer(dict, when_used="unless-none"),
]
HeadwayLimits = Annotated[tuple[Seconds, PositiveSeconds], AfterValidator(_least_first)]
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


# What the weight saves: the trains to own, or the times that one leaves a depot.
Trains = Literal["fleet", "pull-outs"]


class Objective(Frozen):
    deviation_weight: Share = 0.9
    scales: tuple[Scale, Scale] | None = None
    trains: Trains | None = None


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
    demand_choices: ReadingChoices = None
    crush_load: Annotated[Number, Field(gt=0, le=100)] = 1.5
    longest_wait: PositiveSeconds = 1800
    change_share: Share = 0.0
    growth: Annotated[Number, Field(gt=0, le=100)] = 1.0
    target_load_factor: Annotated[Number, Field(ge=0.01, le=100)] = 1.0
    stations_shown: tuple[Name, Name] | None = None
    paper_stations: tuple[Name, Name] | None = None


class Scenario(CrossChecked):
    """A line, the service wanted on it, and the rules that a plan must keep.

    Format 1 states the paper's problem. Format 2 states a real line, and may name the `timetable` that it
    runs today. `track` describes both alike.
    """

    format: Format = 1
    name: Name = "Unnamed line"
    timetable: Annotated[str, Field(max_length=4096)] | None = None
    line: Line
    branches: tuple[Branch, ...] | None = Field(None, alias="branch", max_length=MAX_STATIONS)
    patterns: tuple[Pattern, ...] | None = Field(None, alias="pattern", min_length=1, max_length=MAX_PATTERNS)
    areas: tuple[Area, ...] | None = Field(None, alias="area", min_length=1, max_length=MAX_STATIONS)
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
    def track(self) -> Track:
        """Finding it takes a moment on a long line, so hold on to it in a loop."""
        return track_of(self.line, self.branches or (), self.patterns or (), self.areas or ())

    @property
    def has_zone(self) -> bool:
        """Whether this is the paper's problem, which the search and the advice need."""
        return self.format == 1

    def require_zone(self) -> None:
        if not self.has_zone:
            raise InputError(NEEDS_A_ZONE)

    @property
    def start(self) -> int:
        return self.intervals[0].start

    @property
    def end(self) -> int:
        return self.intervals[-1].end

    def interval_at(self, time: float) -> Interval | None:
        """None outside the scenario's hours, which include their end."""
        return self.nearest_interval(time) if self.start <= time <= self.end else None

    def nearest_interval(self, time: float) -> Interval:
        return self.intervals[max(bisect_right(self.intervals, time, key=attrgetter("start")) - 1, 0)]

    def running_factor(self, departure: int) -> float:
        """How many times longer than the line's own times a service takes that starts then."""
        interval = self.interval_at(departure)
        return (interval and interval.running) or 1.0

    def rules_at(self, station: str) -> TerminalRules:
        return next((rules for rules in self.terminals or () if rules.name == station), _NO_RULES)

    def turnaround_at(self, station: str) -> tuple[int, int]:
        return self.rules_at(station).turnaround or self.limits.turnaround

    def service_counts(self, direction: Direction) -> tuple[int, ...]:
        """How many services each interval has: as stated, or as many as its area 2 headway fits."""
        counts = []
        now = self.start
        for number, interval in enumerate(self.intervals, start=1):
            headway = interval.zone_headway(2)[direction]
            fitting = max(0, (2 * (interval.end - now) + headway) // (2 * headway))
            closing = 1 if number == len(self.intervals) else 0
            counts.append(interval.services[direction] if interval.services else fitting + closing)
            now += counts[-1] * headway
        return tuple(counts)

    def targets(self, direction: Direction, area: int) -> list[int]:
        """For each service in order, the target of the headway that follows it in area 1 or 2."""
        return [
            interval.zone_headway(area)[direction]
            for interval, count in zip(self.intervals, self.service_counts(direction), strict=True)
            for _ in range(count)
        ]

    @property
    def total_services(self) -> int:
        """In format 2, where the search decides, about as many as the busiest areas ask for."""
        return sum(map(self._services_wanted, DIRECTIONS))

    def _services_wanted(self, direction: Direction) -> int:
        if self.has_zone:
            return sum(self.service_counts(direction))
        targets = (
            (each, [way[direction] for way in (each.headways or {}).values()]) for each in self.intervals
        )
        trains = (
            (each.end - each.start) / min((way for way in ways if way != NO_SERVICE), default=math.inf)
            for each, ways in targets
        )
        return max(1, round(sum(trains)))

    @property
    def scales(self) -> tuple[float, float]:
        """F1 and F2, which put deviation and connections on one footing."""
        services = self.total_services
        return self.objective.scales or (SECONDS_PER_TRAIN_AT_EQUAL_WEIGHTS * services, services)

    @property
    def trains_priced(self) -> Trains:
        """`objective.trains`, or its format's default."""
        return self.objective.trains or ("pull-outs" if self.format == 1 else "fleet")

    def prices_shortfall(self, strategy: str | None) -> bool:
        """Whether Z counts only what is over the targets.

        In format 2, it would otherwise pay full-length operation to thin the zones to the other targets.
        """
        return not self.has_zone and strategy == "full-length" and self.track.has_short_patterns

    @property
    def train_price(self) -> float:
        """The seconds of deviation that one train is worth: 0 at weight 1, infinite at weight 0."""
        weight = self.objective.deviation_weight
        deviation_scale, connection_scale = self.objective.scales or (SECONDS_PER_TRAIN_AT_EQUAL_WEIGHTS, 1)
        return (1 - weight) / weight * deviation_scale / connection_scale if weight else float("inf")

    def objective_value(self, deviation: float, pull_outs: float) -> float:
        """Z = w1 * deviation / F1 - w2 * connections / F2. To price the fleet, give it as `pull_outs`.

        Format 2 has no fixed number of services, so its Z is w1 * deviation / F1 + w2 * trains / F2.
        """
        weight = self.objective.deviation_weight
        deviation_scale, connection_scale = self.scales
        connections = self.total_services * self.has_zone - pull_outs
        return weight * deviation / deviation_scale - (1 - weight) * connections / connection_scale

    def cross_checks(self) -> list[Iterator[str]]:
        return [
            format_faults(self),
            self._sequence_faults(),
            self._count_faults(),
            self._least_headway_faults(),
            self._track_faults(),
            self._target_faults(),
            self._terminal_faults(),
        ]

    def _least_headway_faults(self) -> Iterator[str]:
        # A real timetable may show two trains in one minute, which the paper's search cannot plan.
        if self.has_zone and self.limits.headway[0] == 0:
            yield f"{place('limits > headway 1')}: must be above 0, not 0"

    def _track_faults(self) -> Iterator[str]:
        if not self.has_zone:
            yield from track_faults(self.line, self.branches or (), self.patterns or (), self.areas or ())

    def _target_faults(self) -> Iterator[str]:
        if not (self.areas and self.patterns):
            return
        areas, patterns = [area.name for area in self.areas], [pattern.name for pattern in self.patterns]
        for number, interval in enumerate(self.intervals, start=1):
            for key, named, known in (
                ("headways", interval.headways, areas),
                ("patterns", interval.patterns, patterns),
            ):
                for name in (name for name in named or () if name not in known):
                    kind = "an area" if known is areas else "a pattern"
                    where = place(f"interval {number} > {key}")
                    yield f'{where}: "{name}" is not {kind}{did_you_mean(name, known)}'
            if interval.headways is not None and (
                lacking := [f'"{name}"' for name in areas if name not in interval.headways]
            ):
                where = place(f"interval {number} > headways")
                yield f'{where}: give a headway, or "none", for {listed(lacking)}'

    def _sequence_faults(self) -> Iterator[str]:
        for number, (before, interval) in enumerate(pairwise(self.intervals), start=2):
            if interval.start != before.end:
                fault = "overlaps" if interval.start < before.end else "leaves a gap after"
                yield (
                    f"interval {number} starts at {clock(interval.start)} and so {fault} interval "
                    f"{number - 1}, which ends at {clock(before.end)}; intervals run back to back"
                )

    def _terminal_faults(self) -> Iterator[str]:
        names = [
            *self.line.names,
            *(station.name for each in self.branches or () for station in each.stations),
        ]
        for name, times in Counter(rules.name for rules in self.terminals or ()).items():
            if name not in names:
                yield f'terminal "{name}" is not a station{did_you_mean(name, names)}'
            if times > 1:
                yield f'terminal "{name}" is listed {times} times; put its limits in one table'

    def _count_faults(self) -> Iterator[str]:
        if not all(interval.area2_headway for interval in self.intervals):
            return
        most = max(sum(self.service_counts(direction)) for direction in DIRECTIONS)
        if most > MAX_SERVICES:
            yield f"the intervals ask for {most:,} services one way; the limit is {MAX_SERVICES:,}"
