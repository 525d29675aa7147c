"""Set each interval's two headways so that its fullest trains meet a target load factor."""

from dataclasses import dataclass
from math import inf
from typing import Literal, NamedTuple

import numpy as np

from model.core.arrays import Floats
from model.core.clock import HOUR, duration
from model.core.fields import DIRECTIONS, Direction, EachWay
from model.core.scenario import Scenario
from model.passengers.demand import Demand
from model.passengers.sections import SectionFlows, section_flows
from model.validation.errors import InputError
from model.validation.setting_names import place

RATIOS = (1, 2, 3)

Limit = Literal[
    "demand",
    "least headway",
    "most headway",
    "crowding on full-length trains",
    "the other area's headway",
    "length of the day",
]


@dataclass(frozen=True)
class HeadwayRow:
    """The arithmetic for one interval and area. Times are in seconds; `interval` counts from 0."""

    interval: int
    start: int
    end: int
    area: int
    section: tuple[str, str]
    direction: Direction
    passengers_per_hour: float
    trains_per_hour: float
    needed_headway: float | None  # before any limit; None where nobody travels
    headway: int
    limited_by: Limit
    load_factor: float  # expected on the area's fullest train


@dataclass(frozen=True)
class HeadwayAdvice:
    scenario: Scenario
    rows: tuple[HeadwayRow, ...]


class HeadwayPair(NamedTuple):
    """A train every `headway` seconds in the zone, of which one in `ratio` is full-length."""

    headway: int
    ratio: int


class _Wanted(NamedTuple):
    """One interval's passengers an hour, by direction, window and section in travel order."""

    everyone: Floats
    full_length_only: Floats

    def on_full_length(self, ratio: int) -> Floats:
        """A full-length train's load, were the zone's headway an hour."""
        return self.everyone + (ratio - 1) * self.full_length_only


def headways_from_demand(
    scenario: Scenario, demand: Demand, flows: SectionFlows | None = None
) -> HeadwayAdvice:
    """The headways that carry `demand` with the least train time, the same in both directions.

    To try many zones of one line, work out `section_flows` once and pass it as `flows`.
    """
    scenario.require_zone()
    flows = flows or section_flows(scenario, demand)
    chooser = _Chooser(scenario)
    wanted = chooser.wanted(flows)
    chosen = [next(iter(chooser.pairs(each))) for each in wanted]
    fitted = _fit_the_day(scenario, chosen)
    rows = tuple(
        chooser.row(number, area, wanted[number], pair, moved=pair != chosen[number])
        for number, pair in enumerate(fitted)
        for area in (2, 1)
    )
    return HeadwayAdvice(Scenario.from_dict(_with_headway_pairs(scenario, fitted).to_dict()), rows)


def headway_pairs_from_demand(scenario: Scenario, flows: SectionFlows) -> list[dict[HeadwayPair, float]]:
    """For each interval, the headway pairs that would do, least train time first, with load factors."""
    chooser = _Chooser(scenario)
    return [chooser.pairs(each) for each in chooser.wanted(flows)]


def with_headway_pairs(scenario: Scenario, pairs: list[HeadwayPair]) -> Scenario:
    """The scenario with a pair's headways in each interval, fitted to the length of the day."""
    return _with_headway_pairs(scenario, _fit_the_day(scenario, pairs))


class _Chooser:
    """Picks a headway pair for an interval, and explains it."""

    def __init__(self, scenario: Scenario) -> None:
        self.intervals = scenario.intervals
        self.least, self.most = scenario.limits.headway
        self.change_share = scenario.passengers.change_share
        self.capacity = scenario.train.capacity
        self.target_load = scenario.passengers.target_load_factor * self.capacity
        self.routes = {way: scenario.line.route(way) for way in DIRECTIONS}
        sections = np.arange(len(scenario.line.stations) - 1)
        zones = [route.zone for route in self.routes.values()]
        self.in_zone = np.stack([(first <= sections) & (sections < last) for first, last in zones])[:, None]
        up = self.routes["up"]
        self.zone_share = (up.arrivals[up.zone[1]] - up.departures[up.zone[0]]) / up.arrivals[-1]

    def longest_headway(self, per_hour: float) -> float:
        # The margin keeps an exact answer from being rounded down by a second.
        return HOUR * self.target_load / per_hour + 1e-9 if per_hour > 1e-9 else inf

    def wanted(self, flows: SectionFlows) -> list[_Wanted]:
        everyone = np.stack([flows.everyone(way) for way in DIRECTIONS])
        captive = np.stack(
            [flows.full_length_only(way, self.routes[way].zone, self.change_share) for way in DIRECTIONS]
        )
        windows = [flows.intervals == number for number in range(len(self.intervals))]
        return [_Wanted(everyone[:, each], captive[:, each]) for each in windows]

    def pairs(self, wanted: _Wanted) -> dict[HeadwayPair, float]:
        """Those that meet the target, or else come nearest, with load factors. Least train time first."""
        options = []
        for ratio in RATIOS:
            if ratio * self.least <= self.most:
                fullest = float(wanted.on_full_length(ratio).max())
                needed = self.longest_headway(fullest)
                headway = max(self.least, int(min(needed, self.most // ratio)))
                train_time = (self.zone_share + (1 - self.zone_share) / ratio) / headway
                load = fullest * headway / HOUR / self.capacity
                options.append((max(1.0, headway / needed), train_time, HeadwayPair(headway, ratio), load))
        options.sort()
        return {pair: load for excess, _, pair, load in options if excess == options[0][0]}

    def row(self, number: int, area: int, wanted: _Wanted, pair: HeadwayPair, *, moved: bool) -> HeadwayRow:
        in_area = self.in_zone == (area == 2)
        flows = np.where(in_area, wanted.everyone, -1)
        way, _, at = np.unravel_index(flows.argmax(), flows.shape)
        per_hour, stations = float(flows.max()), self.routes[DIRECTIONS[way]].stations
        needed = self.longest_headway(per_hour)
        headway = pair.headway * (pair.ratio if area == 1 else 1)
        fullest = float((wanted.on_full_length(pair.ratio) * in_area).max())
        return HeadwayRow(
            interval=number,
            start=self.intervals[number].start,
            end=self.intervals[number].end,
            area=area,
            section=(stations[at], stations[at + 1]),
            direction=DIRECTIONS[way],
            passengers_per_hour=per_hour,
            trains_per_hour=per_hour / self.target_load,
            needed_headway=None if needed == inf else round(needed, 6),
            headway=headway,
            limited_by="length of the day" if moved else self._limit(area, needed, fullest, pair),
            load_factor=fullest * pair.headway / HOUR / self.capacity,
        )

    def _limit(self, area: int, needed: float, fullest: float, pair: HeadwayPair) -> Limit:
        step = pair.ratio if area == 1 else 1
        headway = pair.headway * step
        if needed < headway:
            return "least headway"
        if needed < headway + step:
            return "demand"
        if headway + step > self.most:
            return "most headway"
        if self.longest_headway(fullest) < pair.headway + 1:
            return "crowding on full-length trains"
        return "the other area's headway"


def _fit_the_day(scenario: Scenario, pairs: list[HeadwayPair]) -> list[HeadwayPair]:
    """Counts are rounded, so headways at a limit may not span the day. If so, move one a little."""
    least, most = scenario.limits.headway
    day = scenario.end - scenario.start

    def fits(trial: list[HeadwayPair]) -> bool:
        gaps = sum(_with_headway_pairs(scenario, trial).service_counts("up")) - 1
        return gaps * least <= day <= gaps * most

    if fits(pairs):
        return pairs
    for change in range(1, most - least + 1):
        for number, (headway, ratio) in reversed(list(enumerate(pairs))):
            for moved in (headway - change, headway + change):
                if least <= moved <= most:
                    trial = pairs.copy()
                    trial[number] = HeadwayPair(moved, min(ratio, most // moved))
                    if fits(trial):
                        return trial
    raise InputError(
        f"{place('limits > headway')}: no services {duration(least)} to {duration(most)} apart fill a day "
        f"of {duration(day)}; widen the limits, or move the day's end"
    )


def _with_headway_pairs(scenario: Scenario, pairs: list[HeadwayPair]) -> Scenario:
    intervals = tuple(
        interval.model_copy(
            update={
                "area2_headway": EachWay[int](up=headway, down=headway),
                "area1_headway": EachWay[int](up=headway * ratio, down=headway * ratio),
                "services": None,
            }
        )
        for interval, (headway, ratio) in zip(scenario.intervals, pairs, strict=True)
    )
    return scenario.model_copy(update={"intervals": intervals})
