"""Mend a timetable: first by moves alone, and only then by the last resorts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from model.core.arrays import Ints
from model.core.clock import HOUR, duration
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.editing.timetable import times
from model.editing.timetable.draft import Draft
from model.evaluate.check import Violation
from model.evaluate.conflicts import refuse_misfits
from model.optimise.budget import Budget
from model.optimise.chaining import links_of
from model.optimise.improving.leeway import grid_of
from model.optimise.locks.keeping import conflicts, refuse_clashes
from model.optimise.mending.program import Freedom, MendingProgram, Moves
from model.optimise.mending.rows import Row, Separation, berth_rows, depot_rows, turnaround_rows
from model.optimise.trips import Kinds, Trips
from model.optimise.turns import Link
from model.validation.errors import InfeasibleError
from model.validation.phrases import counted, listed, some

# The furthest that a service moves at first, in seconds, unless a conflict is larger; and in the end.
_REACH, _LAST_REACH = 300, HOUR
# What may be given up, try after try. A lock is given up only to be named.
_RESORTS = ((), ("link", "limit"), ("link", "limit", "lock"))
_BETWEEN_TWO = frozenset({"headway", "overtaking", "turnaround", "connection"})


class Mended(NamedTuple):
    """`moved` is in seconds, by id. `relinked` departures have another train. `left` no move can clear."""

    plan: Plan
    moved: dict[str, int]
    relinked: int
    left: list[Violation]

    @property
    def summary(self) -> str:
        done = []
        if self.moved:
            furthest = duration(max(map(abs, self.moved.values())))
            names = some(list(self.moved), 4)
            done.append(f"moved {names} by {'at most ' * (len(self.moved) > 1)}{furthest}")
        if self.relinked:
            done.append(f"gave {counted(self.relinked, 'departure')} another train")
        if not done and not self.left:
            return "There is no conflict to mend."
        rest = f" Moves cannot clear {counted(len(self.left), 'conflict')}: Re-plan can change the services."
        return f"Mend {listed(done) or 'changed nothing'}.{rest * bool(self.left)}"


def mend(scenario: Scenario, plan: Plan, budget: Budget, step: int | None = None) -> Mended:
    """The same services without their conflicts. Moves are whole steps, by default the timetable's own.

    Raises `InfeasibleError`, naming the locks that stand in the way.
    """
    found = conflicts(scenario, plan.services)
    refuse_misfits(found)
    refuse_clashes(scenario, plan.services)
    if not found:
        return Mended(plan, {}, 0, [])
    day = _Day(scenario, plan, found)
    for gives_up in _RESORTS:
        for grid in dict.fromkeys([step or grid_of(plan), 1]):
            if best := day.best(grid, gives_up, budget):
                return day.mended(*best)
    raise InfeasibleError(
        f"No moves of up to {duration(_LAST_REACH)} clear the conflicts. Re-plan can change the services."
    )


class _Day:
    def __init__(self, scenario: Scenario, plan: Plan, found: Sequence[Violation]) -> None:
        self._scenario, self._plan, services = scenario, plan, plan.services
        every = np.arange(len(services))
        self._trips = Trips(
            Kinds(scenario, services), every, np.array([each.departure for each in services]), every
        )
        self._separation = Separation(scenario, plan, self._trips)
        self._locked = np.array([each.locked for each in services])
        named = {name for each in found if each.rule in _BETWEEN_TWO for name in each.services}
        self._suspects = frozenset(at for at, each in enumerate(services) if each.id in named)
        self._links = links_of(services)
        self._linkings = [
            list(each)
            for each in dict.fromkeys(frozenset(self._relinked(in_order=each)) for each in (False, True))
        ]

    def best(self, grid: int, gives_up: tuple[str, ...], budget: Budget) -> tuple[list[Link], Ints] | None:
        """The links and the shifts of the best mending, if there is one."""
        found = [
            (moves.cost, at, moves.shifts)
            for at, links in enumerate(self._linkings)
            if (moves := self._moves(links, grid, gives_up, budget.part(1 / (len(self._linkings) - at))))
        ]
        if not found:
            return None
        _, at, shifts = min(found)
        return self._linkings[at], shifts

    def _moves(
        self, links: Sequence[Link], grid: int, gives_up: tuple[str, ...], budget: Budget
    ) -> Moves | None:
        trips, cap = self._trips, self._scenario.limits.max_fleet
        rows: list[Row] = [
            *turnaround_rows(trips, links, self._locked.tolist()),
            *berth_rows(trips, links),
            *depot_rows(trips, links, cap, keep_fleet=not gives_up),
        ]
        still = np.zeros(len(trips), dtype=np.int64)
        pairs = ((one, other) for one in self._suspects for other in self._separation.clashing(one, still))
        worst = max(
            (each.miss(still) for each in (*rows, *(self._separation.row(*pair) for pair in pairs))),
            default=0,
        )
        reach = _LAST_REACH if gives_up else min(int(worst) + _REACH, _LAST_REACH)
        first_calls = np.array(
            [each.calls[0].arrival if each.calls else each.departure for each in self._plan.services]
        )
        freedom = Freedom(grid, reach, self._suspects, gives_up)
        program = MendingProgram(self._separation, rows, self._locked, -first_calls.clip(0), freedom)
        return program.best(budget)

    def mended(self, links: Sequence[Link], shifts: Ints) -> Mended:
        scenario, services = self._scenario, self._plan.services
        if blocking := [services[at].id for at in np.flatnonzero(self._locked & (shifts != 0))]:
            raise InfeasibleError(
                f"These locks leave no moves that clear the conflicts: {some(blocking, 20)}. "
                "Unlock them, or Re-plan."
            )
        rows = turnaround_rows(self._trips, links, self._locked.tolist())
        kept = {(row.first, row.second) for row in rows if not row.miss(shifts)}
        draft, moved = Draft(scenario, self._plan), {}
        for at in np.flatnonzero(shifts).tolist():
            moved[services[at].id] = int(shifts[at])
            draft.put(times.shifted(scenario, services[at], int(shifts[at])))
        for before, _ in set(self._links) - kept:
            draft.cut_after(services[before])
        for before, after in kept - set(self._links):
            draft.join(services[before], services[after])
        plan = draft.finished()
        relinked = len({after for _, after in kept ^ set(self._links)})
        return Mended(plan, moved, relinked, conflicts(scenario, plan.services))

    def _relinked(self, *, in_order: bool) -> Iterator[Link]:
        """Links that meet stay, unless trains near a conflict are to leave `in_order` of their coming.

        The loose ends are paired off in order: those of the other links, and any where there is no depot.
        """
        trips, suspects = self._trips, self._suspects
        origin, destination = trips.kinds.origin.tolist(), trips.kinds.destination.tolist()
        coming = {
            at for at, station in enumerate(destination) if not trips.kinds.terminals[station].has_depot
        }
        leaving = {at for at, station in enumerate(origin) if not trips.kinds.terminals[station].has_depot}
        meeting = [(one, other) for one, other in self._links if destination[one] == origin[other]]
        for one, other in self._links:
            coming.add(one)
            leaving.add(other)
        troubled = [link for link in meeting if suspects.intersection(link)] if in_order else []
        for link in meeting:
            if self._locked[list(link)].all() or not any(self._cross(link, each) for each in troubled):
                coming.remove(link[0])
                leaving.remove(link[1])
                yield link
        ends: dict[int, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for at in sorted(coming, key=trips.arrival.__getitem__):
            ends[destination[at]][0].append(at)
        for at in sorted(leaving, key=trips.start.__getitem__):
            ends[origin[at]][1].append(at)
        for station, (arrivals, departures) in ends.items():
            terminal = trips.kinds.terminals[station]
            while arrivals and departures:
                stands = trips.start[departures[0]] - trips.arrival[arrivals[0]]
                if len(arrivals) > len(departures) and stands > terminal.most:
                    arrivals.pop(0)
                elif len(departures) > len(arrivals) and stands < terminal.least:
                    departures.pop(0)
                else:
                    yield arrivals.pop(0), departures.pop(0)

    def _cross(self, link: Link, other: Link) -> bool:
        """Whether they are one, or at one terminal with the train that came first leaving last."""
        trips = self._trips
        if trips.kinds.destination[link[0]] != trips.kinds.destination[other[0]]:
            return False
        came, left = (
            trips.arrival[link[0]] - trips.arrival[other[0]],
            trips.start[link[1]] - trips.start[other[1]],
        )
        return bool(came * left <= 0)
