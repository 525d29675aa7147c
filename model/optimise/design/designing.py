"""From a scenario and its demand to a checked timetable."""

import math
from collections.abc import Callable

from model.core.clock import duration
from model.core.fields import EachWay
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.check import check
from model.evaluate.measure import measure
from model.formats.plan_file import timetable_at
from model.optimise.budget import Budget
from model.optimise.chaining import services_of
from model.optimise.design.allowance import Allowance
from model.optimise.design.draft import Draft
from model.optimise.design.flow_cost import Detail
from model.optimise.design.leanest import leanest
from model.optimise.design.nearest import wider_limits
from model.optimise.design.problem import Problem
from model.optimise.design.result import Design
from model.optimise.design.search import Search
from model.optimise.quick_plan import keeping_targets, quick_plan
from model.optimise.stocks import without_idle_trains
from model.passengers.boarding import board
from model.passengers.demand import Demand
from model.passengers.demand_periods import periods_of
from model.passengers.loads import Loads
from model.validation.errors import InfeasibleError, InputError

NAME = "Designed"
# What one pass of the timing takes on a slow computer, and the share of the limit that is planned for.
_SECONDS_A_PASS, _SECONDS_A_TRIP, _SHARE_OF_LIMIT = 0.008, 0.00012, 0.38
# The search ends after this many steps for each trip without a gain.
_IDLE_STEPS_A_TRIP = 0.4

# The share of the work that is done, and what is under way.
Progress = Callable[[float, str], None]


def design(
    scenario: Scenario,
    demand: Demand,
    budget: Budget,
    *,
    like: Plan | None = None,
    max_fleet: int | None = None,
    max_train_km: float | None = None,
    on_progress: Progress = lambda share, text: None,
) -> Design:
    """The least waiting and crowding found. Raises `InputError`, `InfeasibleError` and `Cancelled`.

    Without `like`, the hours are those of the scenario's timetable, or else of a plan for its headways; and
    so are the limits, if neither is given. The first design is always finished, however short the budget.
    """
    _refuse_bad_limits(scenario, max_fleet, max_train_km)
    if max_fleet:
        scenario = scenario.changed(limits={"max_fleet": max_fleet})
    on_progress(0, "Reading the timetable")
    takes_limits = like is not None or not (max_fleet or max_train_km)
    like = like or (timetable_at(scenario.timetable) if scenario.timetable else None)
    source = like and (f'"{like.name}"' if like.name else f"the {like.title} given")
    allowed = unrestricted(scenario) if like else scenario
    like = like or quick_plan(keeping_targets(scenario), "short-turn", budget)
    before, used = board(scenario, like, demand), Allowance.used_by(scenario, like)
    if not before.carried:
        raise InputError("nobody in the demand travels while trains run, so there is nothing to design for")
    fleets = [each for each in (scenario.limits.max_fleet, takes_limits and used.fleet) if each]
    allowance = Allowance(
        max_fleet or min(fleets, default=None), max_train_km or (used.distance if takes_limits else None)
    )
    notes = [
        f"Limits: {allowance.words(scenario)}. Each station keeps the first and last trains of "
        f"{source or 'a plan for the target headways'}, which has {used.words(scenario)}."
    ]
    if takes_limits and not max_fleet and (measured := measure(scenario, like)).lacks_empty_runs:
        notes.append(
            f"That timetable has only {measured.most_out_at_once} trains out at once, so it may lack its "
            "empty runs and overstate its fleet. Give the real fleet as a limit."
        )

    on_progress(0.05, "Choosing how many trips of each pattern to run")
    problem = Problem(allowed, periods_of(scenario, demand), like)
    draft = _searched(problem, allowance, budget, on_progress)
    plan = draft and plan_of(scenario, problem, draft)
    may_stay = allowance.allows(*used) and not check(scenario, like)
    if plan is None and not may_stay:
        on_progress(0.9, "Looking for the nearest limits that work")
        raise InfeasibleError(_refusal(scenario, problem, allowance, like, budget))
    if plan and may_stay and not _is_better(scenario, board(scenario, plan, demand), before):
        plan = None
    if plan is None:
        notes.append("Nothing better than that timetable was found, so it is kept.")
    elif draft and draft.faults:
        over = problem.hours.spacing(draft.trips).over.max()
        notes.append(
            f"Some gaps are over their limit of {duration(problem.hours.longest)}, by up to {duration(over)}."
        )
    return Design(plan or like, like, allowance, tuple(notes))


def _refuse_bad_limits(scenario: Scenario, fleet: int | None, km: float | None) -> None:
    if fleet is not None and fleet < 1:
        raise InputError(f"the most trains must be 1 or more, not {fleet}")
    if km is not None and not 0 < km < math.inf:
        raise InputError(f"the most train-km must be a number above 0, not {km:g}")
    if km is not None and not scenario.track.has_km:
        raise InputError("train-km cannot be limited, since the line's stations have no km")


def _is_better(scenario: Scenario, after: Loads, before: Loads) -> bool:
    """With less waiting, less of a load above the target, or clearly more passengers carried."""
    target = scenario.passengers.target_load_factor
    return (
        after.mean_wait < before.mean_wait - 1e-6
        or max(after.peak_load_factor, target) < before.peak_load_factor - 1e-6
        or after.carried > 1.005 * before.carried
    )


def unrestricted(scenario: Scenario) -> Scenario:
    """With every pattern allowed and every area open all day, since a timetable gives the hours."""
    if scenario.has_zone:
        return scenario
    served = dict.fromkeys((area.name for area in scenario.track.areas), EachWay[int](up=1, down=1))
    intervals = (
        each.model_copy(update={"patterns": None, "headways": served}) for each in scenario.intervals
    )
    return scenario.model_copy(update={"intervals": tuple(intervals)})


def _searched(problem: Problem, allowance: Allowance, budget: Budget, on_progress: Progress) -> Draft | None:
    search = Search(problem, budget, Detail())
    if not search.start(allowance):
        return None
    assert search.best
    passes = _SHARE_OF_LIMIT * budget.seconds / (_SECONDS_A_PASS + _SECONDS_A_TRIP * len(search.best.trips))
    idle, patience = 0, _IDLE_STEPS_A_TRIP * len(search.best.trips)
    while (share := search.work / passes) < 1 and idle < patience and not budget.spent():
        on_progress(0.3 + 0.7 * share, f"Timing {len(search.best.trips):,} trips")
        idle = 0 if search.step(share) else idle + 1
    return search.best


def plan_of(scenario: Scenario, problem: Problem, draft: Draft) -> Plan:
    turns = [without_idle_trains(each, scenario.limits.headway[1]) for each in draft.turns.values()]
    plan = Plan(
        format=2,
        name=NAME,
        status="feasible",
        fleet=draft.fleet,
        pull_outs=sum(each.pull_outs for each in turns),
        services=services_of(draft.trips, turns, problem.network.line_times(draft.trips)),
    )
    if violations := check(scenario, plan):
        raise RuntimeError(f"the design breaks a rule ({violations[0]})")
    return plan


def _refusal(scenario: Scenario, problem: Problem, allowance: Allowance, like: Plan, budget: Budget) -> str:
    used = Allowance.used_by(scenario, like)
    is_sound = all(each.rule == "max-fleet" for each in check(scenario, like))

    def works(limits: Allowance) -> bool:
        return (is_sound and limits.allows(*used)) or Search(problem, budget, Detail()).start(limits)

    nearest = next(filter(works, wider_limits(allowance, leanest(problem, budget, any_load=True))), None)
    return (
        "No design was found that keeps each station's first and last trains, and every gap within "
        f"{duration(problem.hours.longest)}, with {allowance.words(scenario)}. "
    ) + (
        f"The nearest found has {nearest.words(scenario)}."
        if nearest
        else "Nor was one found with far more: allow more patterns, depots or room at the terminals."
    )
