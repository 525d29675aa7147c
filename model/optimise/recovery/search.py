"""Re-plan from a time of day: only waiting first, then ever wider choices of what runs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.check import check
from model.optimise.budget import Budget
from model.optimise.recovery.choosing import choose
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
        situation = with_shortest_ways_out(situation)
        chosen, cut_short = _choices(situation, waiting_runs, budget)
        outcomes += [outcome for each in chosen for outcome in _outcomes(situation, each)]
    return Recovery(waiting, min(outcomes, key=lambda each: each.rank), cut_short)


def _kept_runs(situation: Situation) -> list[Run]:
    """Every run of the plan but those that a withdrawn train no longer makes, in the plan's order."""
    out = {run.path: replace(run, times=run.planned) for run in situation.withdrawn.values()}
    kept = {path for day in situation.available for path in day}
    return [out.get(path, path.whole) for path in situation.paths if path.done or path in kept or path in out]


def _choices(situation: Situation, waiting: list[Run], budget: Budget) -> tuple[list[list[Run]], bool]:
    """What runs with no delay but the incident's own; then with others, around the services that changed.

    Also whether time ran out.
    """
    incident = situation.incident
    small = max(run.late for run in waiting) <= incident.tolerance and not incident.withdraw
    options = Options(situation, waiting, whole=small)
    runs = list(options.runs())
    added = [] if small else list(empty_runs(situation, runs))
    if budget.spent() or (first := choose(situation, runs + added, budget, every=small)) is None:
        return [], budget.spent()
    if not (affected := _affected(situation, first)):
        return [first], budget.spent()
    allowed = min(budget.seconds, max(_REFINING_SECONDS, _REFINING_SHARE * budget.seconds))
    if (left := allowed - (budget.seconds - budget.left)) <= 0:
        return [first], True

    def give_way() -> None:
        budget.spent()

    refining = Budget(left, pause=give_way)
    wider = choose(situation, [*options.runs(affected), *added], refining, every=small, start=first)
    return [first, *([wider] if wider else ())], refining.spent()


def _outcomes(situation: Situation, chosen: Sequence[Run]) -> Iterator[Outcome]:
    finished = (path for path in situation.paths if path.finished)
    runs = [*(situation.withdrawn.get(path, path.whole) for path in finished), *chosen]
    if runs and (found := _worked(situation, NAME, runs, new_links(situation, runs))):
        yield found[0]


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
