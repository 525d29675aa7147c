"""How far loads vary when demand does: many seeded days, each boarded in full."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil
from typing import NamedTuple

import numpy as np
import pandas as pd

from model.core.arrays import Floats
from model.core.fields import DIRECTIONS, Direction
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.passengers.boarding import Sweep
from model.passengers.demand import Demand
from model.passengers.demand_periods import Periods, divided, periods_of
from model.passengers.trains import Trains, trains_of
from model.validation.errors import InputError
from model.validation.phrases import did_you_mean

BAND_PERCENTILES = (5, 50, 95)
MAX_DRAWS = 1000
_QUARTER_HOUR = 900
_CELLS_IN_A_BATCH = 1_000_000


class Chances(NamedTuple):
    """`trains` has a row for each service: service, direction, short, departure, chance."""

    trains: pd.DataFrame
    any_train: float


@dataclass(frozen=True, eq=False)
class LoadDraws:
    """For each direction, its trains and their `load_factors[draw, train, station]`, in travel order."""

    trains: dict[Direction, Trains]
    load_factors: dict[Direction, Floats]

    def band(self, station: str, direction: Direction) -> pd.DataFrame:
        """Each train that leaves a call there in service: service, short, departure, low, median, high.

        Nine draws in ten lie between the low and the high load factor.
        """
        trains = self.trains[direction]
        if station not in trains.track.index:
            raise InputError(f'"{station}" is not a station{did_you_mean(station, trains.track.names)}')
        at = trains.columns[trains.track.index[station]]
        low, median, high = np.percentile(self.load_factors[direction][:, :, at], BAND_PERCENTILES, axis=0)
        services = pd.DataFrame(
            {"service": trains.ids, "short": trains.short, "departure": trains.departures[:, at]}
        ).assign(low=low, median=median, high=high)
        leaving = services[trains.calls[:, at] & trains.in_service[:, at]]
        return leaving.sort_values("departure", kind="stable", ignore_index=True)

    def chance_above(self, load_factor: float) -> Chances:
        """The share of draws in which each train, and any train at all, exceeds `load_factor` somewhere."""
        tables, exceeded = [], []
        for direction, trains in self.trains.items():
            # Rounding must not tip a train at exactly this load over it.
            above = self.load_factors[direction].max(axis=2) > load_factor + 1e-9
            starts = trains.departures[np.arange(len(trains.ids)), trains.calls.argmax(axis=1)]
            services = pd.DataFrame({"service": trains.ids, "direction": direction, "short": trains.short})
            tables.append(services.assign(departure=starts, chance=above.mean(axis=0)))
            exceeded.append(above.any(axis=1))
        return Chances(pd.concat(tables, ignore_index=True), float(np.any(exceeded, axis=0).mean()))


def draw_loads(
    scenario: Scenario,
    plan: Plan,
    demand: Demand,
    *,
    draws: int = 200,
    seed: int = 0,
    day_to_day: float = 0.08,
    within_hour: float = 0.15,
) -> LoadDraws:
    """Board `draws` days of demand. The days depend on the seed and the demand, never on the plan.

    A whole day is scaled by one factor, and each station's entries in each quarter of an hour by another.
    The factors have mean 1, and standard deviations `day_to_day` and `within_hour`.
    """
    if not 1 <= draws <= MAX_DRAWS:
        raise InputError(f"draws: must be from 1 to {MAX_DRAWS:,}, not {draws}")
    if seed < 0:
        raise InputError(f"seed: must be at least 0, not {seed}")
    for name, variation in (("day-to-day", day_to_day), ("within-hour", within_hour)):
        if not 0 <= variation <= 1:
            raise InputError(f"{name} variation: must be from 0 to 1, not {variation}")
    usual = _in_quarter_hours(periods_of(scenario, demand))
    trains = {direction: trains_of(scenario, plan, direction) for direction in DIRECTIONS}
    parts: dict[Direction, list[Floats]] = {direction: [] for direction in DIRECTIONS}
    for days in _drawn_days(usual, draws, seed, day_to_day, within_hour):
        for direction in DIRECTIONS:
            parts[direction].append(_board_days(scenario, trains[direction], usual.edges, days))
    return LoadDraws(trains, {direction: np.concatenate(parts[direction]) for direction in DIRECTIONS})


def _in_quarter_hours(periods: Periods) -> Periods:
    first, last = periods.edges[[0, -1]]
    quarters = np.arange(ceil(first / _QUARTER_HOUR) * _QUARTER_HOUR, last, _QUARTER_HOUR)
    edges = np.union1d(periods.edges, quarters)
    return Periods(edges, divided(*periods, edges))


def _drawn_days(
    usual: Periods, draws: int, seed: int, day_to_day: float, within_hour: float
) -> Iterator[Floats]:
    """Batches of `trips[day, period, origin, destination]`, ending with an empty period for the night."""
    random = np.random.default_rng(seed)
    _, quarter = np.unique(usual.edges[:-1] // _QUARTER_HOUR, return_inverse=True)
    stations = usual.trips.shape[1]
    factors = _factors(random, day_to_day, (draws, 1, 1))
    factors = factors * _factors(random, within_hour, (draws, quarter[-1] + 1, stations))
    batch = max(1, _CELLS_IN_A_BATCH // usual.trips.size)
    trips = np.concatenate((usual.trips, np.zeros((1, stations, stations))))
    for first in range(0, draws, batch):
        yield factors[first : first + batch, np.append(quarter, 0), :, None] * trips


def _factors(random: np.random.Generator, deviation: float, shape: tuple[int, ...]) -> Floats:
    """Log-normal with mean 1, so that demand is never negative."""
    variance = np.log1p(deviation**2)
    return random.lognormal(-variance / 2, np.sqrt(variance), shape)


def _board_days(scenario: Scenario, trains: Trains, edges: Floats, days: Floats) -> Floats:
    """Load factors for several days from one sweep: laid end to end, too far apart for anyone to wait."""
    count, _, stations, _ = days.shape
    moments = np.concatenate((edges, trains.arrivals[trains.calls], trains.departures[trains.calls]))
    offsets = (ceil(np.ptp(moments)) + scenario.passengers.longest_wait + 1) * np.arange(count)
    periods = Periods((edges + offsets[:, None]).ravel(), days.reshape(-1, stations, stations)[:-1])
    on_board = Sweep(scenario, trains.repeated(offsets), periods, tallying=False).run().on_board
    return on_board.reshape(count, len(trains.ids), stations) / scenario.train.capacity
