"""Berths and depot capacity in the window MILP. Both count trains at the moment of each arrival."""

from typing import Any

from pyomo.core import Binary, ConcreteModel, NonNegativeReals, VarList, quicksum

from model.optimise.paper.problem import ZoneTerminal
from model.optimise.paper.windows import Windows

# For each service, an expression that is 1 if it turns at the terminal.
Turned = dict[int, Any]


def calling(model: ConcreteModel, terminal: ZoneTerminal, service: int) -> Any:
    """An expression that is 1 if the service begins or ends at the terminal."""
    full = model.full[service]
    return {"all": 1, "full": full, "short": 1 - full}[terminal.serves]


def limit_room(
    model: ConcreteModel, windows: Windows, terminal: ZoneTerminal, connected: Turned, reused: Turned
) -> None:
    """At each arrival: connections begun - ended <= berths, and stock + pull-ins - pull-outs <= capacity."""
    if not hasattr(model, "gone"):
        model.gone, model.counted = VarList(within=Binary), VarList(within=NonNegativeReals)
    moved = {at: calling(model, terminal, at) - turned for at, turned in connected.items()}
    limits = []
    if terminal.berths:
        limits.append((connected, terminal.berths))
    if terminal.depot_capacity:
        stock = quicksum(calling(model, terminal, at) - reused[at] for at in terminal.departing)
        _at_most(model, stock, terminal.depot_capacity)
        limits.append((moved, terminal.depot_capacity - stock))
    for arrival in terminal.arriving:
        gone = {at: _has_left(model, windows, terminal, at, arrival) for at in terminal.departing}
        for counts, room in limits:
            came = quicksum(counts[at] for at in range(terminal.arriving.start, arrival + 1))
            left = [_both(model, flag, counts[at]) for at, flag in gone.items() if flag is not None]
            _at_most(model, came - quicksum(left), room)


def _at_most(model: ConcreteModel, trains: Any, room: Any) -> None:
    # The spare term keeps this a row even when every other term is a constant.
    model.rules.add(trains + model.counted.add() <= room)


def _has_left(
    model: ConcreteModel, windows: Windows, terminal: ZoneTerminal, departure: int, arrival: int
) -> Any:
    """Something that can be 1 only if the departure is no later than the arrival; None if it never is."""
    earliest, latest = windows
    if earliest[departure] > latest[arrival] + terminal.lag:
        return None
    overlap = int(latest[departure] - earliest[arrival] - terminal.lag)
    if overlap <= 0:
        return 1
    gone = model.gone.add()
    model.rules.add(model.time[departure] - model.time[arrival] - terminal.lag <= overlap * (1 - gone))
    return gone


def _both(model: ConcreteModel, one: Any, other: Any) -> Any:
    both = model.counted.add()
    model.rules.add(both <= one)
    model.rules.add(both <= other)
    return both
