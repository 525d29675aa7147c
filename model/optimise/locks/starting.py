"""The first sound drafts around some locks, or else the locks that leave none."""

from collections.abc import Callable, Collection, Sequence
from functools import cache, partial

import numpy as np

from model.core.plan import Service, Strategy
from model.core.scenario import Scenario
from model.optimise.budget import Budget
from model.optimise.chaining import links_of
from model.optimise.locked_trips import with_locked
from model.optimise.locks.keeping import locked_places, locks_on
from model.optimise.network import Network
from model.optimise.quick_plan import quick_plan
from model.optimise.targets.draft import Draft
from model.optimise.targets.moves import Moves
from model.optimise.targets.problem import Problem
from model.optimise.trips import Trips
from model.validation.errors import InfeasibleError
from model.validation.phrases import some

_TRIES = 4
_MAX_TRIES_FOR_CULPRITS = 24


def started(scenario: Scenario, services: Sequence[Service], strategy: Strategy, budget: Budget) -> Moves:
    """Moves that hold a sound draft with the locked services in it. Raises `InfeasibleError`."""
    kept = locked_places(services)
    unlocked = cache(lambda settings: quick_plan(settings, strategy, budget).services)
    attempt = partial(_with_a_draft, services, strategy, budget, unlocked)
    if moves := attempt(scenario, kept):
        return moves
    # If the scenario has no plan even without the locks, this says why.
    unlocked(scenario)
    fewest = _fewest(sorted(kept), lambda part: not attempt(scenario, part))
    ends = (station for at in fewest for station in (services[at].origin, services[at].destination))
    cause, uncapped = "", scenario.changed(limits={"max_fleet": None})
    if (cap := scenario.limits.max_fleet) and attempt(uncapped, fewest):
        cause = f" They need more trains than the fleet cap of {cap}."
    elif station := next((each for each in ends if not scenario.track.has_depot(each)), None):
        cause = f" {station} has no depot, so a train that turns there needs a service in and a service out."
    raise InfeasibleError(
        f"No plan was found that keeps these locks: {some([services[at].id for at in fewest], 20)}.{cause} "
        "Unlock or change one."
    )


def drafts_from(moves: Moves, services: Sequence[Service]) -> list[Draft]:
    """From any timetable of the line: its services run the scenario's routes, and the locks are put in."""
    network = moves.problem.network
    trips, trip_of = _trips_like(network, services)
    links = [
        (trip_of[one], trip_of[other]) for one, other in links_of(services) if {one, other} <= trip_of.keys()
    ]
    ends = trips.kinds.destination[trips.kind], trips.kinds.origin[trips.kind]
    return moves.following(
        with_locked(network, trips), [(one, other) for one, other in links if ends[0][one] == ends[1][other]]
    )


def _with_a_draft(
    services: Sequence[Service],
    strategy: Strategy,
    budget: Budget,
    unlocked: Callable[[Scenario], Sequence[Service]],
    scenario: Scenario,
    kept: Collection[int],
) -> Moves | None:
    """`unlocked` gives a plan made without the locks."""
    problem = Problem(scenario, strategy, locks_on(services, kept))
    if not problem.network.routes:
        return None
    moves = Moves(problem, budget)
    drafts = drafts_from(moves, services)
    if not any(_faults(each) == (0, 0) for each in drafts):
        if scenario.has_zone:
            drafts += drafts_from(moves, unlocked(scenario))
        drafts += filter(None, [moves.unlimited()])
    for _ in range(_TRIES):
        drafts = drafts or list(filter(None, [moves.unlimited(drawn=True)]))
    if not drafts:
        return None
    # What the locks force on the best of these, any draft may have.
    moves.miscount, moves.overlong = min(map(_faults, drafts))
    if sum(map(moves.offer, drafts)):
        return moves
    cap = scenario.limits.max_fleet or 0
    if scenario.has_zone and any(map(moves.offer, drafts_from(moves, unlocked(scenario)))):
        return moves
    tries = (moves.capped(each.trips) for each in drafts for _ in range(_TRIES))
    fresh = (moves.afresh(cap, drawn=at > 0) for at in range(_TRIES))
    return moves if any(map(moves.offer, tries)) or any(map(moves.offer, fresh)) else None


def _faults(draft: Draft) -> tuple[int, int]:
    return draft.miscount, draft.overlong


def _trips_like(network: Network, services: Sequence[Service]) -> tuple[Trips, dict[int, int]]:
    """Also each trip, by its service's place. A service with no route between its ends is left out."""
    kinds, index = network.kinds, network.scenario.track.index
    locked = {kinds.samples[kind]: kind for kind in np.flatnonzero(kinds.locked).tolist()}
    routes: dict[tuple[int, int], list[int]] = {}
    for route, ends in enumerate(zip(network.origin.tolist(), network.destination.tolist(), strict=True)):
        routes.setdefault(ends, []).append(route)
    found: dict[int, tuple[int, int]] = {}
    for at, service in enumerate(services):
        if service in locked:
            found[at] = network.route[locked[service]], service.departure
        elif able := routes.get((index[service.origin], index[service.destination])):
            called = {index[call.station] for call in service.calls or ()}
            found[at] = min(able, key=lambda each: _unlike(network, each, called)), service.departure
    kind, start = network.starting(*np.array(list(found.values()), dtype=np.int64).reshape(-1, 2).T)
    return network.no_trips().with_more(kind, start), {at: trip for trip, at in enumerate(found)}


def _unlike(network: Network, route: int, called: set[int]) -> int:
    """At how many stations only one of the two calls. No stated calls mean every station."""
    _, stretch, skips, _ = network.routes[route]
    return len(skips ^ (set(stretch.stations) - called if called else set()))


def _fewest(places: list[int], fails: Callable[[list[int]], bool]) -> list[int]:
    """Leave out ever smaller runs of them, so long as the rest still fail."""
    size, tries = len(places) // 2, 0
    while size and tries < _MAX_TRIES_FOR_CULPRITS:
        at = 0
        while at < len(places) and tries < _MAX_TRIES_FOR_CULPRITS:
            rest, tries = places[:at] + places[at + size :], tries + 1
            if rest and fails(rest):
                places = rest
            else:
                at += size
        size //= 2
    return places
