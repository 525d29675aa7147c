"""Plan the most promising ways to turn trains, and rank them with full-length operation."""

from collections.abc import Iterator, Sequence
from operator import attrgetter

from model.advice.options import Advice, Estimate, Option, Tried
from model.advice.steps import Progress, Steps
from model.advice.turning import turning_at
from model.advice.zones.shortlist import ZONE_STEPS, try_zones
from model.core.branches import Pattern
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.formats.plan_file import timetable_at
from model.optimise.baseline import Baseline, baseline
from model.optimise.budget import Budget
from model.optimise.quick_plan import keeping_targets, quick_front, quick_plan
from model.passengers.demand import Demand
from model.passengers.demand_periods import periods_of
from model.validation.errors import InfeasibleError

# The most days that are designed, by the scenario's format.
_DESIGNS = {1: 2, 2: 4}


def advise(scenario: Scenario, demand: Demand, budget: Budget, on_progress: Progress | None = None) -> Advice:
    """The best ways to carry `demand`. Raises `Cancelled`, and `InfeasibleError` if none has a plan.

    The effort is fixed: `budget` can pause and cancel the work, but its time limit is not used.
    """
    # Pyomo takes a second to load, which the page should not wait for as it starts.
    from model.advice.sets import SCREENING_STEPS, Sets

    total = ZONE_STEPS * scenario.has_zone + SCREENING_STEPS + _DESIGNS[scenario.format] + 2
    steps = Steps(budget, total, on_progress)
    tried: list[Tried] = []
    zones: tuple[Estimate, ...] = ()
    if scenario.has_zone:
        tried, zones = try_zones(scenario, demand, steps)
        like = _ranked(tried, steps)[0].option.plan
    else:
        steps.begin("Finding each station's first and last trains")
        like = _present_day(scenario, budget)
    sets = Sets(scenario, periods_of(scenario, demand), like, steps)
    promising = sets.promising()
    if not scenario.has_zone:
        tried += _designed(scenario, demand, [(), *promising], like, steps)
    elif promising and len(promising[0]) > 1:
        # A design gains by more than where it turns, so one that beats every zone is set against another.
        better = _designed(scenario, demand, promising[:1], like, steps)
        if better and better[0].option.short_patterns and better[0].rank < _ranked(tried, steps)[0].rank:
            tried += better + _designed(scenario, demand, [()], like, steps)
    ranked = _ranked(tried, steps)
    options = tuple(each.option for each in ranked)
    steps.begin("Planning full-length operation like for like")
    like_for_like = _like_for_like(options[0], budget) if options[0].short_patterns else None
    steps.finish()
    notes = (*_cautions(scenario, ranked), *steps.failures)
    target = scenario.passengers.target_load_factor
    return Advice(target, options, sets.turn_backs(), zones, sets.count, notes, like_for_like)


def _present_day(scenario: Scenario, budget: Budget) -> Plan:
    if scenario.timetable:
        return timetable_at(scenario.timetable)
    return quick_plan(keeping_targets(scenario), "short-turn", budget)


def _designed(
    scenario: Scenario, demand: Demand, shortlist: Sequence[Sequence[Pattern]], like: Plan, steps: Steps
) -> list[Tried]:
    """A day that runs fewer patterns than it may can be another's over again. The better is kept."""
    from model.advice.designed import designed

    found = []
    for short in shortlist:
        steps.begin_planning(stations := turning_at(scenario.track, short))
        try:
            found.append(designed(scenario, demand, short, like, steps.budget))
        except InfeasibleError as error:
            steps.found_no_plan(stations, str(error))
    found.sort(key=attrgetter("rank"), reverse=True)
    return list({frozenset(each.option.short_patterns): each for each in found}.values())


def _ranked(tried: list[Tried], steps: Steps) -> list[Tried]:
    if not tried:
        raise InfeasibleError(f"No option has a plan. {steps.failures[0]}")
    return sorted(tried, key=attrgetter("rank"))


def _like_for_like(option: Option, budget: Budget) -> Baseline | None:
    """What the page sets an option against once it is adopted. None if full-length operation has no plan."""
    try:
        front = quick_front(option.scenario.changed(objective={"trains": "fleet"}), "full-length", budget)
    except InfeasibleError:
        return None
    return baseline([front], option.scenario, option.plan, "like-for-like")


def _cautions(scenario: Scenario, ranked: Sequence[Tried]) -> Iterator[str]:
    best, cap = ranked[0].option, scenario.limits.max_fleet
    if ranked[0].is_crowded:
        yield (
            "No option meets the target load factor. "
            "Allow a shorter headway, use larger trains, or raise the target."
        )
    elif not best.meets_target:
        yield (
            "The first trains miss the target load factor at any headway, since they take everyone "
            "who came before service began. Later trains meet it. Start the first interval earlier."
        )
    if cap and (over := sum(each.option.fleet > cap for each in ranked)):
        which = "Every option needs" if over == len(ranked) else "Some options need"
        yield f"{which} more trains than the fleet cap of {cap}. Adopting one of them lifts the cap."
