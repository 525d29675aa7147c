"""Stage 1 for targets: the bins of the day, and the cost of running more or fewer trains than are wanted."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from pyomo.core import ConcreteModel, VarList, quicksum

from model.core.arrays import Floats
from model.core.fields import DIRECTIONS, Direction
from model.optimise.budget import Budget
from model.optimise.flows import BIN, Bins, Flows, present, rising
from model.optimise.targets.problem import OVERLONG, RUNNING, Problem
from model.optimise.trips import gauge

_MAX_BINS = 400
_SHORTEST_BIN = 90
# So that of two equal flows, the one with the smaller fleet is chosen.
_TRAIN = 5


def flows_for(problem: Problem, budget: Budget) -> Flows:
    bins = {way: Bins(problem.network, way, _knots(problem, way)) for way in DIRECTIONS}
    return Flows(problem.network, bins, partial(_cost, problem), budget)


def _gauges(problem: Problem, direction: Direction) -> list[int]:
    track = problem.scenario.track
    return [gauge(track, area.number, direction) for area in track.areas]


def _knots(problem: Problem, direction: Direction) -> Floats:
    """Even steps, but for a knot at the line time of each start and end of a spell of service."""
    network, wanted, scenario = problem.network, problem.wanted, problem.scenario
    own = np.isin(wanted.spell_gauge, _gauges(problem, direction))
    spells = zip(wanted.spell_gauge[own], wanted.spell_start[own], wanted.spell_end[own], strict=True)
    edges = sorted(_line_time(problem, at, time) for at, *times in spells for time in times)
    step = max(BIN, (scenario.end - scenario.start) / _MAX_BINS)
    # Trains may have to be brought to a terminal first, and taken home afterwards.
    terminals = network.kinds.terminals.values()
    fetched = scenario.limits.balanced or any(not each.has_depot or each.depot_capacity for each in terminals)
    margin = fetched * 3 * (network.kinds.duration.max() + max(each.least for each in terminals))
    knots = [min([*edges, scenario.start]) - margin]
    for edge in (*edges, max([*edges, scenario.end]) + margin):
        if edge - knots[-1] >= _SHORTEST_BIN:
            knots += np.linspace(knots[-1], edge, max(1, round((edge - knots[-1]) / step)) + 1)[1:].tolist()
    return np.array(knots if len(knots) > 1 else [knots[0], knots[0] + _SHORTEST_BIN])


def _line_time(problem: Problem, at: int, time: int) -> float:
    """Of a trip that passes a gauge then, on the route that can come nearest to doing so."""
    network = problem.network
    start = time - network.kinds.entries[:, at]
    if np.isnan(start).all():
        return time
    kind = np.nanargmin(np.maximum(network.windows[0] - start, start - network.windows[1]))
    return start[kind] + network.lead[kind]


def _cost(problem: Problem, flows: Flows, model: ConcreteModel) -> Any:
    model.errors = VarList(bounds=(0, None))
    terms = (term for direction in DIRECTIONS for term in _one_way(problem, flows, model, direction))
    return quicksum([*terms, _TRAIN * model.fleet])


def _one_way(problem: Problem, flows: Flows, model: ConcreteModel, direction: Direction) -> Iterator[Any]:
    """trips into an area = those wanted + extra - lacking. Each costs a target headway, as its gaps would."""
    network, wanted, bins = problem.network, problem.wanted, flows.bins[direction]
    costs = RUNNING * network.kinds.duration[bins.kind]
    for at in _gauges(problem, direction):
        enters = ~np.isnan(network.kinds.entries[bins.kind, at])
        if not enters.any():
            continue
        clock = _clock(problem, bins, at)
        served = np.append(0, (np.diff(wanted.edges) * (wanted.targets[at] > 0)).cumsum())
        trains, seconds = (
            np.diff(np.interp(clock, wanted.edges, each)) for each in (wanted.trains[at], served)
        )
        headways = seconds / np.maximum(trains, 1e-9)
        costs = costs + network.missed[bins.kind, at] * headways
        # Of a bin that the spell only touches, the other trains are not too many.
        too_many = problem.under * (seconds / np.diff(clock)) ** 2
        for column in np.flatnonzero(trains > 1e-3).tolist():
            if trips := present(flows.trips[direction][enters[:, column], column]):
                extra, lacking, overlong = errors = [model.errors.add() for _ in range(3)]
                lacking.setub(max(trains[column] - seconds[column] / wanted.longest, 0))
                model.rules.add(quicksum([*trips, -1 * extra, lacking, overlong]) == trains[column])
                slopes = headways[column] * np.array([too_many[column], 1, 1 + OVERLONG])
                yield from (slope * error for slope, error in zip(slopes.tolist(), errors, strict=True))
    used = bins.allowed > 0
    yield from (
        cost * trips for cost, trips in zip(costs[used].tolist(), flows.trips[direction][used], strict=True)
    )


def _clock(problem: Problem, bins: Bins, at: int) -> Floats:
    """When a trip at each knot passes a gauge: the mean of the routes that do, and may run then."""
    network = problem.network
    offsets = network.kinds.entries[bins.kind, at] - network.lead[bins.kind]
    weights = ~np.isnan(offsets) * (bins.allowed + 1e-6)
    known = weights.any(axis=0)
    means = (np.nan_to_num(offsets) * weights).sum(axis=0)[known] / weights.sum(axis=0)[known]
    return rising(bins.knots + np.interp(bins.knots, bins.knots[:-1][known], means))
