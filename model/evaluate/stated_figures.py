"""Whatever a plan states of itself must be what its services give."""

import math
from collections.abc import Iterator

from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.case import Case, Rule
from model.evaluate.measure import Measures


def _strategy(case: Case) -> Iterator[str]:
    if case.plan.strategy == "full-length":
        # In format 2, a full-length train may run closed where no service is asked for.
        ends = case.scenario.track.ends
        short = (
            service
            for group in case.groups
            for service in group.services
            if group.short and not {service.origin, service.destination} <= ends
        )
        yield from (f"{service.id} is short, in a full-length plan" for service in short)


def _deviation(case: Case) -> Iterator[str]:
    return _claim("deviation", case.plan.deviation, case.measured.deviation)


def _pull_outs(case: Case) -> Iterator[str]:
    return _claim("pull_outs", case.plan.pull_outs, case.measured.pull_outs)


def _fleet(case: Case) -> Iterator[str]:
    return _claim("fleet", case.plan.fleet, case.measured.fleet)


def _claim(key: str, stated: int | None, measured: int) -> Iterator[str]:
    if stated not in (None, measured):
        yield f"the plan states {key} {stated}, but its services give {measured}"


def objective_of(scenario: Scenario, plan: Plan, measured: Measures, weight: float) -> float:
    """Z, with the scales and the kind of trains that the plan states."""
    deviation_scale, connection_scale = plan.scales or scenario.scales
    trains = measured.fleet if plan.trains_priced == "fleet" else measured.pull_outs
    saved = len(plan.services) * scenario.has_zone - trains
    deviation = measured.shortfall if scenario.prices_shortfall(plan.strategy) else measured.deviation
    return weight * deviation / deviation_scale - (1 - weight) * saved / connection_scale


def _objective(case: Case) -> Iterator[str]:
    # A plan that does not state its weight may have been solved with any.
    plan, weight = case.plan, case.plan.deviation_weight
    if weight is None or plan.objective is None:
        return
    value = objective_of(case.scenario, plan, case.measured, weight)
    if not _meet(plan.objective, value):
        yield f"the plan states objective {plan.objective:.9g}, but its services give {value:.9g}"


def _bound(case: Case) -> Iterator[str]:
    plan = case.plan
    if plan.bound is None or plan.objective is None:
        return
    if plan.bound > plan.objective and not _meet(plan.bound, plan.objective):
        yield f"the lower bound, {plan.bound:.9g}, is above the objective, {plan.objective:.9g}"


def _status(case: Case) -> Iterator[str]:
    plan = case.plan
    if plan.status != "optimal":
        return
    if plan.bound is None or plan.objective is None:
        yield "called optimal, but it states no objective and bound to prove that"
    elif not _meet(plan.bound, plan.objective):
        yield f"called optimal, but the bound is {plan.bound:.9g} and the objective {plan.objective:.9g}"


def _meet(one: float, other: float) -> bool:
    """Equal but for rounding."""
    return math.isclose(one, other, rel_tol=1e-8, abs_tol=1e-9)


RULES: dict[str, Rule] = {
    "strategy": _strategy,
    "deviation": _deviation,
    "pull-outs": _pull_outs,
    "fleet": _fleet,
    "objective": _objective,
    "bound": _bound,
    "status": _status,
}
