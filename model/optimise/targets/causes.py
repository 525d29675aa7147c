"""The first sound draft, or the reason that there is none and the nearest setting that works."""

from bisect import bisect_left
from collections.abc import Callable, Iterator

import numpy as np

from model.core.clock import clock, duration
from model.core.fields import DIRECTIONS
from model.core.plan import Strategy
from model.core.scenario import Scenario
from model.optimise.budget import Budget
from model.optimise.targets.draft import Draft
from model.optimise.targets.moves import Moves
from model.optimise.targets.problem import Problem
from model.validation.errors import InfeasibleError
from model.validation.phrases import counted, listed
from model.validation.setting_names import key_in_brackets

_TRIES = 6
# A spell of service that is shorter than this many headways may be lost to the rounding.
_SHORT_SPELL = 4


def started(scenario: Scenario, strategy: Strategy, budget: Budget) -> Moves:
    """Moves that hold a sound draft. Raises `InfeasibleError`."""
    _refuse_plainly(scenario, strategy)
    free = _with_limits(scenario, cap=None, more_room=None)
    moves = Moves(_problem(free, strategy), budget)
    draft = moves.unlimited()
    if unserved := list(_unserved(moves.problem, draft)):
        raise InfeasibleError("\n".join(unserved))
    assert draft

    def within(limited: Scenario) -> Moves | None:
        found = moves if limited is free else Moves(Problem(limited, strategy), budget)
        found.overlong = draft.overlong
        return found if _finds_a_draft(found, draft if limited is free else None) else None

    if found := within(free if free == scenario else scenario):
        return found
    raise InfeasibleError(_nearest(scenario, draft, lambda limited: within(limited) is not None))


def _refuse_plainly(scenario: Scenario, strategy: Strategy) -> None:
    track = scenario.track
    if not any(
        each.target(area, way) for each in scenario.intervals for area in track.areas for way in DIRECTIONS
    ):
        raise InfeasibleError('Every headway is "none", so there is no service to plan.')
    if strategy == "full-length" and not any(map(track.is_full_length, track.patterns)):
        ends = listed(name for name in track.names if name in track.ends)
        raise InfeasibleError(
            f"No pattern runs from one end of the track to another ({ends}). Add one that does."
        )
    if not any(map(track.has_depot, track.terminals)):
        raise InfeasibleError(f"The line has no depot. Give it one, such as at {track.terminals[0]}.")


def _problem(scenario: Scenario, strategy: Strategy) -> Problem:
    problem = Problem(scenario, strategy)
    if not problem.network.routes:
        raise InfeasibleError("\n".join(_unserved(problem, None)))
    return problem


def _finds_a_draft(moves: Moves, first: Draft | None) -> bool:
    cap = moves.problem.scenario.limits.max_fleet
    if moves.offer(first or moves.unlimited()):
        return True
    tries = (moves.afresh(cap, drawn=at > 0) if cap else moves.unlimited(drawn=True) for at in range(_TRIES))
    return any(map(moves.offer, tries))


def _unserved(problem: Problem, draft: Draft | None) -> Iterator[str]:
    """A sentence for each area that asks for service and gets none."""
    network, track = problem.network, problem.scenario.track
    headways = draft.headways if draft else problem.wanted.headways(network.no_trips())
    lost = headways.is_whole_spell & (headways.actual >= _SHORT_SPELL * headways.target * bool(draft))
    gauges, first = np.unique(headways.gauge[lost], return_index=True)
    for at, start, length in zip(
        gauges, headways.opens[lost][first], headways.actual[lost][first], strict=True
    ):
        area, direction = track.areas[at % len(track.areas)], DIRECTIONS[at // len(track.areas)]
        earliest, latest = network.windows + network.kinds.entries[:, at]
        entry = track.names[track.sections[area.entry(direction)].ends(direction)[0]]
        if ((earliest < start + length) & (latest >= start)).any():
            cause = f"no train can run there from a depot and back to one. Give {entry} a depot"
        else:
            pattern = "full-length pattern" if problem.strategy == "full-length" else "pattern"
            cause = (
                f"no {pattern} that is allowed then calls there and goes that way, without crossing an area "
                "that has no service. Add or allow one"
            )
        yield (
            f'Area "{area.name}" asks for trains out of {entry} from {clock(start)} to '
            f'{clock(start + length)}, but {cause}, or set that headway to "none".'
        )


def _nearest(scenario: Scenario, free: Draft, works: Callable[[Scenario], bool]) -> str:
    """Each setting named has been planned with, in the way that a search will try it."""

    def least(values: range, limited: Callable[[int], Scenario]) -> int | None:
        at = bisect_left(values, True, key=lambda value: works(limited(value)))
        return values[at] if at < len(values) else None

    cap, capacities = scenario.limits.max_fleet, _capacities(scenario)
    room: int | None = 0
    limits, remedies = [], []
    if capacities and not works(_with_limits(scenario, cap=None, more_room=0)):
        room = least(range(1, len(free.trips) + 1), lambda more: _with_limits(scenario, None, more))
        limits.append(f"room for {listed(f'{most} at {name}' for name, most in capacities.items())}")
        raised = listed(f"{most + (room or 0)} at {name}" for name, most in capacities.items())
        remedies.append(f"depot capacities of {raised}" if room else "no depot capacities")
    if cap and (not limits or not works(_with_limits(scenario, cap, room))):
        enough = least(range(cap + 1, 2 * free.fleet + 2), lambda fleet: _with_limits(scenario, fleet, room))
        limits.append(f"a fleet cap{key_in_brackets('max_fleet')} of {counted(cap, 'train')}")
        remedies.append(f"a fleet cap of {enough}" if enough else "no fleet cap")
    return (
        f"No plan was found that keeps every gap within the longest headway, "
        f"{duration(scenario.limits.headway[1])}, with {listed(limits)}. "
        f"The nearest found has {listed(remedies)}."
    )


def _capacities(scenario: Scenario) -> dict[str, int]:
    rules = (each for each in scenario.terminals or () if scenario.track.has_depot(each.name))
    return {each.name: each.depot_capacity for each in rules if each.depot_capacity}


def _with_limits(scenario: Scenario, cap: int | None, more_room: int | None) -> Scenario:
    """With this fleet cap, and so many more places in each depot. None lifts a limit."""
    capacities = _capacities(scenario)
    terminals = scenario.terminals and tuple(
        each.model_copy(
            update={"depot_capacity": None if more_room is None else capacities[each.name] + more_room}
        )
        if each.name in capacities
        else each
        for each in scenario.terminals
    )
    limits = scenario.limits.model_copy(update={"max_fleet": cap})
    return scenario.model_copy(update={"limits": limits, "terminals": terminals})
