"""Re-plan from a time of day: only waiting first, then ever wider choices of what runs."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.check import check
from model.optimise.budget import Budget
from model.optimise.recovery.choosing import choose
from model.optimise.recovery.cost import cost_above_plan
from model.optimise.recovery.empty_runs import empty_runs
from model.optimise.recovery.incident import Incident
from model.optimise.recovery.linking import new_links, planned_links
from model.optimise.recovery.options import Options
from model.optimise.recovery.outcome import Outcome
from model.optimise.recovery.queueing import timed
from model.optimise.recovery.runs import Link, Run
from model.optimise.recovery.situation import Situation
from model.optimise.recovery.withdrawal import with_shortest_ways_out
from model.validation.errors import InfeasibleError, InputError

NAME, ONLY_WAITING = "Recovery", "Only waiting"
_MAX_BREACHES_NAMED = 3
# Services may be made late if they run within this many seconds of one that has changed.
_NEARBY = 600
# A choice is made again, strictly, if its exact times cost this many times what it reckoned.
_OVERRUN = 2
# The second choice only refines the first, so it must end by the later of this time and share of the limit.
_REFINING_SECONDS, _REFINING_SHARE = 1.8, 0.18


class Recovery(NamedTuple):
    """`best` is never worse than `waiting`. Neither is proven optimal."""

    waiting: Outcome
    best: Outcome
    #: Whether the time limit ended the search.
    cut_short: bool


def recover(scenario: Scenario, plan: Plan, incident: Incident, budget: Budget) -> Recovery:
    """Raises `InputError` if the timetable breaks a rule, or the incident cannot happen to it."""
    if breaches := [each.message for each in check(scenario, plan)][:_MAX_BREACHES_NAMED]:
        raise InputError("An incident needs a timetable that keeps the rules, and in this one:", *breaches)
    incident.require_possible(scenario, plan)
    situation = Situation(scenario, plan, incident)
    runs = _kept_runs(situation)
    if not runs:
        raise InputError("Without the withdrawn trains, no service of this timetable would run.")
    if not (found := _worked(situation, ONLY_WAITING, runs, planned_links(situation, runs))):
        raise InfeasibleError("The trains of this timetable wait for one another in a circle.")
    waiting, waiting_runs = found
    outcomes, cut_short = [replace(waiting, plan=waiting.plan.model_copy(update={"name": NAME}))], False
    if not all(run.as_planned for run in waiting_runs) or len(runs) < len(plan.services):
        search = _Search(with_shortest_ways_out(situation), waiting_runs)
        cut_short = not search.run(budget)
        outcomes += search.outcomes
    return Recovery(waiting, min(outcomes, key=lambda each: each.rank), cut_short)


def _kept_runs(situation: Situation) -> list[Run]:
    """Every run of the plan but those that a withdrawn train no longer makes, in the plan's order."""
    out = {run.path: replace(run, times=run.planned) for run in situation.withdrawn.values()}
    kept = {path for day in situation.available for path in day}
    return [out.get(path, path.whole) for path in situation.paths if path.done or path in kept or path in out]


class _Search:
    def __init__(self, situation: Situation, waiting: list[Run]) -> None:
        self._situation, incident = situation, situation.incident
        self._small = max(run.late for run in waiting) <= incident.tolerance and not incident.withdraw
        self._options = Options(situation, waiting, whole=self._small)
        self.outcomes: list[Outcome] = []

    def run(self, budget: Budget) -> bool:
        """Choose with no delays but the incident's own, then with others. Says whether time allowed it."""
        runs, strict = list(self._options.runs()), False
        added = [] if self._small else list(empty_runs(self._situation, runs))
        first, kept_its_times = self._try(runs + added, budget, strict)
        if first and not kept_its_times:
            # Holding trains short of a station has done more harm than its price.
            first, _ = self._try(runs + added, budget, strict := True)
        if not first or not (affected := _affected(self._situation, first)):
            return not budget.spent()
        allowed = min(budget.seconds, max(_REFINING_SECONDS, _REFINING_SHARE * budget.seconds))
        if (left := allowed - (budget.seconds - budget.left)) <= 0:
            return False
        refining = budget.at_most(left)
        wider = [*self._options.runs(affected), *added]
        chosen = choose(self._situation, wider, refining, every=self._small, strict=strict, start=first)
        in_time = not refining.spent()
        if chosen:
            self._judge(chosen)
        return in_time

    def _try(self, options: list[Run], budget: Budget, strict: bool) -> tuple[list[Run] | None, bool]:
        if budget.spent() or not options:
            return None, False
        chosen = choose(self._situation, options, budget, every=self._small, strict=strict)
        return chosen, chosen is not None and self._judge(chosen)

    def _judge(self, chosen: Sequence[Run]) -> bool:
        """Add the outcome of a choice. Says whether it keeps the rules, at about the cost that was meant."""
        situation = self._situation
        finished = (path for path in situation.paths if path.finished)
        runs = [*(situation.withdrawn.get(path, path.whole) for path in finished), *chosen]
        if not (found := _worked(situation, NAME, runs, new_links(situation, runs))):
            return False
        self.outcomes.append(outcome := found[0])
        return not outcome.breaches and outcome.cost <= _OVERRUN * cost_above_plan(situation, runs)


def _affected(situation: Situation, chosen: Sequence[Run]) -> list[tuple[int, int]]:
    kept = {run.path for run in chosen if run.as_planned}
    changed = (path.service for path in situation.paths if not path.finished and path not in kept)
    return [(each.departure - _NEARBY, each.departure + _NEARBY) for each in changed]


def _worked(
    situation: Situation, name: str, runs: Sequence[Run], links: Sequence[Link]
) -> tuple[Outcome, list[Run]] | None:
    """Timed and checked. Where a depot overflows, trains are held on the line in place of pulling in."""
    every_station = range(len(situation.track.names))
    times = timed(situation, runs, links, situation.depots) or timed(situation, runs, links, every_station)
    if not times:
        return None
    found = [(Outcome.of(situation, name, times, links), times)]
    full = {each.station for each in found[0][0].breaches if each.rule == "depot-capacity"}
    sidings = {depot for depot in situation.depots if situation.track.names[depot] not in full}
    if full and (times := timed(situation, runs, links, sidings)):
        found.append((Outcome.of(situation, name, times, links), times))
    return min(found, key=lambda each: each[0].rank)
