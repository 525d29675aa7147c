"""A conflict is a breach of an operating rule, as against the paper's rules and a plan's stated figures."""

from collections.abc import Sequence

from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate import operating_rules
from model.evaluate.check import Violation, check
from model.validation.errors import InputError
from model.validation.phrases import counted
from model.validation.setting_names import named_by_label

# A timetable that breaks one of these cannot be drawn or measured.
_RULES_OF_FIT = ("route", "calls", "unique-ids")
_MAX_MISFITS_NAMED = 3


@named_by_label()
def conflicts_of(
    scenario: Scenario, plan: Plan, violations: list[Violation] | None = None
) -> list[Violation]:
    """In time order, and in the page's words. `violations` are its `check`, if that is at hand."""
    # The paper's rules replace some operating rules, and are the stricter.
    if violations is None or (violations and plan.format == 1):
        violations = check(scenario, plan.model_copy(update={"format": 2}))
    conflicts = (each for each in violations if each.rule in operating_rules.RULES)
    return sorted(conflicts, key=lambda each: each.time or 0)


def misfits_among(violations: Sequence[Violation]) -> list[str]:
    return [each.message for each in violations if each.rule in _RULES_OF_FIT]


def refuse_misfits(violations: Sequence[Violation], source: str = "The timetable") -> None:
    """Raise `InputError` if they show that a timetable is not of its line."""
    if misfits := misfits_among(violations):
        raise InputError(f"{source} does not fit this line:", *misfits[:_MAX_MISFITS_NAMED])


def conflict_statement(conflicts: Sequence[Violation], subject: str = "This timetable") -> str:
    """What every export says of them. It is empty if there are none."""
    if not conflicts:
        return ""
    return f"{subject} has {counted(len(conflicts), 'conflict')}, and cannot be run as it stands."
