"""The rules of a timetable, checked from its services alone and without any of the optimiser's logic."""

from dataclasses import dataclass, field

from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate import operating_rules, paper_rules, stated_figures
from model.evaluate.case import Breach, Case

RULES_OF_ANY_TIMETABLE = operating_rules.RULES | stated_figures.RULES
# The paper's `route` and `headway` are the stricter, and leave no service that has calls or could overtake.
_WITH_THE_PAPERS = RULES_OF_ANY_TIMETABLE | paper_rules.RULES
# Breaches are listed in this order, and then in that of the remaining rules.
_FIRST = ("service-count", "unique-ids", "route", "trip-time", "first-and-last", "shorts-running", "strategy")
RULES_OF_THE_PAPER = {
    name: _WITH_THE_PAPERS[name]
    for name in (*_FIRST, *_WITH_THE_PAPERS)
    if name not in ("calls", "overtaking")
}
# A service on an unknown route has no place among the others, and the gap that it leaves is no second fault.
_NEED_EVERY_SERVICE = {"first-and-last", "shorts-running", "headway", "deviation", "objective"}


@dataclass(frozen=True)
class Violation:
    """A breach of a rule. Two are equal if their `rule` and `message` are.

    A breach of an operating rule also has the ids of the `services` concerned, and the `station` and the
    `time`, in seconds after midnight, at which to look for it.
    """

    rule: str
    message: str
    services: tuple[str, ...] = field(default=(), compare=False, repr=False)
    station: str | None = field(default=None, compare=False, repr=False)
    time: int | None = field(default=None, compare=False, repr=False)

    def __str__(self) -> str:
        return f"{self.rule}: {self.message}"


def check(scenario: Scenario, plan: Plan) -> list[Violation]:
    """Every breach of a rule; none for a sound timetable."""
    case = Case(scenario, plan)
    rules = RULES_OF_THE_PAPER if case.is_the_papers else RULES_OF_ANY_TIMETABLE
    return [
        _violation(name, breach)
        for name, rule in rules.items()
        if case.all_placed or name not in _NEED_EVERY_SERVICE
        for breach in rule(case)
    ]


def _violation(rule: str, breach: Breach | str) -> Violation:
    if isinstance(breach, str):
        return Violation(rule, breach)
    ids = tuple(dict.fromkeys(service.id for service in breach.services))
    return Violation(rule, breach.message, ids, breach.station, breach.time)
