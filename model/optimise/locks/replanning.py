"""The best plan found that keeps a timetable's locked services, and the links between them."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress

from model.core.fields import DIRECTIONS
from model.core.plan import Plan, Service, Strategy
from model.core.scenario import Scenario
from model.evaluate.conflicts import refuse_misfits
from model.evaluate.measure import measure
from model.evaluate.stated_figures import objective_of
from model.optimise.budget import Budget
from model.optimise.front import Front
from model.optimise.locks.keeping import conflicts, refuse_clashes
from model.optimise.locks.starting import drafts_from, started
from model.optimise.mending.search import mend
from model.optimise.paper import anytime
from model.optimise.targets.search import Search
from model.validation.errors import InfeasibleError, InputError
from model.validation.phrases import some

# On the paper's line, its own search has this share of the time, to give a plan for the locks to be put in.
_SHARE_OF_THE_PAPER = 0.4


def replan(
    scenario: Scenario,
    plan: Plan,
    budget: Budget,
    on_plan: Callable[[Plan], None] | None = None,
    strategy: Strategy = "short-turn",
) -> Plan:
    """It passes the checker, and is no worse at the scenario's weight than `plan`, if that is a sound plan.

    `on_plan` gets each better one as it is found. Raises `InfeasibleError`, naming locks that cannot hold.
    """
    refuse_misfits(found := conflicts(scenario, plan.services))
    refuse_clashes(scenario, plan.services)
    is_whole_and_sound = not found and not _lacks_services(scenario, plan.services)
    given = _stated(scenario, plan.services, strategy) if is_whole_and_sound else None
    best = _Best(scenario, strategy, on_plan, given)
    try:
        if scenario.has_zone and not any(each.locked for each in plan.services):
            anytime.search(scenario, strategy, budget, best.take_the_papers, focus=True)
        else:
            _search(scenario, plan, strategy, budget, best)
    except InfeasibleError:
        # The timetable's own services may fit around its locks where the scenario's routes do not.
        with suppress(InfeasibleError, InputError):
            best.take(mend(scenario, plan, budget).plan.services)
        if not best.plan:
            raise
    if not best.plan:
        locked = [each.id for each in plan.services if each.locked]
        raise InfeasibleError(f"No plan was found that keeps these locks: {some(locked, 20)}. Unlock some.")
    return best.plan


def _search(scenario: Scenario, plan: Plan, strategy: Strategy, budget: Budget, best: "_Best") -> None:
    moves = started(scenario, plan.services, strategy, budget)
    for draft in moves.front():
        best.take(draft.point.services(scenario))
    best.announce()
    if not scenario.has_zone:
        moves.offer(moves.unlimited())
    elif not budget.spent():
        front = anytime.search(scenario, strategy, budget.part(_SHARE_OF_THE_PAPER), focus=True)
        for draft in drafts_from(moves, front.pick(scenario).services(scenario)):
            moves.offer(draft)
    Search(moves, budget, best.take_any, focus=True).run()


class _Best:
    """The sound plan of least Z so far. At first it is the given timetable, if that is sound and whole."""

    def __init__(
        self,
        scenario: Scenario,
        strategy: Strategy,
        on_plan: Callable[[Plan], None] | None,
        given: Plan | None,
    ) -> None:
        self._scenario, self._strategy, self._on_plan = scenario, strategy, on_plan
        self.plan = given
        self._announced: Plan | None = None

    def take(self, services: Sequence[Service]) -> bool:
        """Whether they are sound."""
        if conflicts(self._scenario, services):
            return False
        self._keep(_stated(self._scenario, services, self._strategy))
        return True

    def take_any(self, front: Front) -> None:
        """The front's best point that is sound. The search does not see every clash with a lock."""
        scenario = self._scenario
        for point in sorted(
            front.points, key=lambda each: scenario.objective_value(each.priced, front.trains(each))
        ):
            if self.take(point.services(scenario)):
                break
        self.announce()

    def take_the_papers(self, front: Front) -> None:
        self._keep(front.plan(front.pick(self._scenario), self._scenario))
        self.announce()

    def announce(self) -> None:
        if self._on_plan and self.plan and self.plan != self._announced:
            self._announced = self.plan
            self._on_plan(self.plan)

    def _keep(self, plan: Plan) -> None:
        if self.plan is None or self._rank(plan) <= self._rank(self.plan):
            self.plan = plan

    def _rank(self, plan: Plan) -> tuple[float, int]:
        """By Z. On the paper's line that counts connections, which an added service must not improve."""
        scenario, figures = self._scenario, plan.figures
        value = scenario.objective_value(figures.deviation, figures.trains(scenario.trains_priced))
        return round(value if scenario.has_zone else plan.objective or 0, 12), figures.deviation


def _lacks_services(scenario: Scenario, services: Sequence[Service]) -> bool:
    """On the paper's line, Z does not see that the first or the last are missing."""
    counts = Counter(each.direction for each in services)
    return scenario.has_zone and any(counts[way] < sum(scenario.service_counts(way)) for way in DIRECTIONS)


def _stated(scenario: Scenario, services: Sequence[Service], strategy: Strategy) -> Plan:
    """A plan of these services, with its figures as measured. Nothing is proven of it."""
    bare = Plan(format=2, services=tuple(services))
    measured = measure(scenario, bare)
    stated = {
        # A locked short service may stay in a plan that is otherwise full-length.
        "strategy": None if strategy == "full-length" and measured.short_services else strategy,
        "status": "feasible",
        "deviation": measured.deviation,
        "pull_outs": measured.pull_outs,
        "fleet": measured.fleet,
        "deviation_weight": scenario.objective.deviation_weight,
        "scales": scenario.scales,
        "trains_priced": "fleet" if scenario.trains_priced == "fleet" else None,
    }
    plan = bare.model_copy(update=stated)
    return plan.model_copy(
        update={"objective": objective_of(scenario, plan, measured, scenario.objective.deviation_weight)}
    )
