"""Estimate sets of turning stations, and the worth of a new one, by the flows that a design starts from."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from model.advice.options import TurnBack
from model.advice.steps import Steps
from model.advice.turning import base_patterns, short_patterns, sketch, turning_at
from model.core.branches import Pattern
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.core.turning import can_turn
from model.optimise.design.leanest import Leanest, leanest
from model.optimise.design.problem import Problem
from model.passengers.demand_periods import Periods

# How many stations are tried at even steps along the track, and then beside the best.
_FIRST_STATION, _SECOND_STATION = (8, 3), (3, 1)
SCREENING_STEPS = sum(_FIRST_STATION + _SECOND_STATION)
# A short pattern is dropped if it has fewer of a flow's trips than this, or is not among so many busiest.
_LEAST_SHARE, _MAX_SHORT_PATTERNS = 0.02, 5


class _Screened(NamedTuple):
    """`short` are the patterns worth running, beyond the base ones, the busiest first."""

    flow: Leanest
    short: tuple[Pattern, ...]


class Sets:
    """`like` gives the first and last trains. `count` is how many sets have been estimated."""

    def __init__(self, scenario: Scenario, periods: Periods, like: Plan, steps: Steps) -> None:
        self._scenario, self._periods, self._like, self._steps = scenario, periods, like, steps
        self._track, self._base = scenario.track, base_patterns(scenario.track)
        self.count = 0
        own = [each for each in self._track.patterns if each not in self._base]
        self._now = self._screened(self._screened(own).short)
        turning = {*self._track.ends, *turning_at(self._track, self._track.patterns)}
        self._new = [name for name in self._track.names if name not in turning]
        able = can_turn(scenario)
        self._with_one_more = self._each_added(self._now, self._new, able, *_FIRST_STATION)

    def turn_backs(self) -> tuple[TurnBack, ...]:
        """Best first, for stations where no pattern turns now."""
        found = []
        for station, (then, _) in self._with_one_more.items():
            saved = self._now.flow.fleet - then.fleet, self._now.flow.distance - then.distance
            trains, distance = (max(0.0, round(each, 1)) for each in saved)
            km, hours = (distance, None) if self._track.has_km else (None, distance)
            found.append(TurnBack(station, trains, km, hours))
        return tuple(found)

    def promising(self) -> list[tuple[Pattern, ...]]:
        """Short patterns to plan with, where trains can turn: of the set grown by up to two stations, of its
        busiest pattern alone, and of today's set."""
        able, track = can_turn(self._scenario), self._track
        short = tuple(each for each in self._now.short if set(turning_at(track, [each])) <= set(able))
        best = now = self._now if short == self._now.short else self._screened(short)
        new = [name for name in self._new if name in able]
        if first := next((name for name in self._with_one_more if name in able), None):
            grown = self._with_one_more[first] if now is self._now else self._added(now, first)
            others = self._each_added(grown, [name for name in new if name != first], (), *_SECOND_STATION)
            best = min([now, grown, *others.values()], key=lambda each: _rank(each.flow))
        return [each for each in dict.fromkeys([best.short, best.short[:1], now.short]) if each]

    def _each_added(
        self, to: _Screened, stations: Sequence[str], preferred: Sequence[str], evenly: int, nearby: int
    ) -> dict[str, _Screened]:
        """Best first. If the `preferred` are few, they are all among those tried."""
        found: dict[str, _Screened] = {}

        def add(station: str) -> None:
            self._steps.begin(f"Estimating a turn-back at {station}")
            found[station] = self._added(to, station)

        def ranked() -> list[str]:
            return sorted(found, key=lambda name: _rank(found[name].flow))

        first = _spread([name for name in stations if name in preferred], evenly)
        for station in first + _spread([name for name in stations if name not in first], evenly - len(first)):
            add(station)
        for _ in range(min(evenly + nearby, len(stations)) - len(found)):
            best = stations.index(ranked()[0])
            add(
                min(
                    (name for name in stations if name not in found),
                    key=lambda name: abs(stations.index(name) - best),
                )
            )
        return {name: found[name] for name in ranked()}

    def _added(self, to: _Screened, station: str) -> _Screened:
        possible = short_patterns(self._scenario, [station, *turning_at(self._track, to.short)])
        more = [each for each in possible if station in each.between]
        return self._screened([*to.short, *more]) if more else to

    def _screened(self, short: Sequence[Pattern]) -> _Screened:
        self.count += 1
        named = [each.model_copy(update={"name": str(at)}) for at, each in enumerate([*short, *self._base])]
        flow = leanest(Problem(sketch(self._scenario, named), self._periods, self._like), self._steps.budget)
        trips = Counter({each: round(flow.trips[str(at)]) for at, each in enumerate(short)})
        least = max(_LEAST_SHARE * flow.trips.total(), 1)
        return _Screened(
            flow, tuple(each for each, count in trips.most_common(_MAX_SHORT_PATTERNS) if count >= least)
        )


def _rank(flow: Leanest) -> tuple[float, float]:
    return round(flow.fleet, 1), flow.distance


def _spread(stations: Sequence[str], most: int) -> list[str]:
    count = min(most, len(stations))
    return [stations[(2 * at + 1) * len(stations) // (2 * count)] for at in range(count)]
