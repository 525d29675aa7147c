"""A timetable after an incident, as the search judges it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Self

from model.core.plan import Plan
from model.evaluate.check import Violation, check
from model.evaluate.measure import chains
from model.optimise.recovery.cost import cost_above_plan
from model.optimise.recovery.runs import Link, Run
from model.optimise.recovery.situation import Situation
from model.optimise.recovery.writing import timetable

# The rules that trains which are already out may be unable to keep, and why.
REASONS = {
    "turnaround": "there is no depot to pull in to, and no way was found to send the train on in time",
    "berths": "there is no depot to pull in to, and the trains could not be held short of the station",
    "depot-capacity": "trains that cannot run have to stand somewhere",
    "balanced": "a withdrawn train stays where it pulls in, and no empty runs were found to even the depots",
}


@dataclass(frozen=True)
class Outcome:
    plan: Plan = field(repr=False)
    breaches: tuple[Violation, ...]
    #: Services, and links such as "U001 to D007".
    broken_locks: tuple[str, ...]
    #: The objective, above that of the plan.
    cost: float

    @classmethod
    def of(cls, situation: Situation, name: str, runs: Sequence[Run], links: Sequence[Link]) -> Self:
        plan, cost = timetable(situation, name, runs, links), cost_above_plan(situation, runs)
        return cls(plan, tuple(check(situation.scenario, plan)), _broken_locks(situation, plan), cost)

    @property
    def rank(self) -> tuple[bool, int, int, float]:
        """The least is the best. Worst is a breach that no incident excuses, such as a train left behind."""
        inexcusable = any(each.rule not in REASONS for each in self.breaches)
        return inexcusable, len(self.breaches), len(self.broken_locks), round(self.cost, 3)

    @property
    def warnings(self) -> list[str]:
        """A sentence for each rule that it breaks, with the reason, and one for the locks."""
        found = [
            f"A rule is broken: {each.message}."
            + (f" This is because {REASONS[each.rule]}." if each.rule in REASONS else "")
            for each in self.breaches
        ]
        locks = f"These locks could not be kept: {', '.join(self.broken_locks)}."
        return found + [locks] * bool(self.broken_locks)


def _broken_locks(situation: Situation, plan: Plan) -> tuple[str, ...]:
    kept = {each.id for each in plan.services if each.locked}
    services = [each.id for each in situation.plan.services if each.locked and each.id not in kept]
    made = {(one.id, other.id) for train in chains(plan).values() for one, other in pairwise(train)}
    links = ((one.service.id, other.service.id) for one, other in situation.locked_links)
    return *services, *(" to ".join(link) for link in links if kept.issuperset(link) and link not in made)
