"""The searches whose result replaces the edited timetable. To offer another, add it to `SEARCHES`."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from dashboard.reporting.comparing.what_if import WhatIf
from dashboard.reporting.solved import Solved
from dashboard.reporting.wording import seconds, trains
from dashboard.state.editing.edit_log import After, Labelled, keep_edited, labelled
from model.core.plan import Plan
from model.optimise.budget import Budget
from model.optimise.recovery.incident import Incident
from model.validation.errors import InputError
from model.validation.messages import validated
from model.validation.phrases import counted

# Mend has nothing to show until it ends, and seldom moves fewer services after this long.
MEND_SECONDS = 2


class Found(NamedTuple):
    """`label` names the step, and `note` says what came of it. `beside` are timetables to set against it."""

    plan: Plan
    label: str
    note: str
    beside: tuple[Labelled, ...] | None = None


# Takes the edited timetable, the options that the tab sent (not yet validated), a budget, and where to report
# each result on the way. It runs in the solver's turn, and may raise a `TurnbackError` that says why not.
Search = Callable[[Solved, Mapping[str, Any], Budget, Callable[[Found], None]], Found]


def _mend(
    solved: Solved, _options: Mapping[str, Any], budget: Budget, _report: Callable[[Found], None]
) -> Found:
    # The page should not wait for Pyomo to load, nor the search lose that time.
    from model.optimise.mending.search import mend

    budget.restart()
    mended = mend(solved.scenario, solved.plan, budget.at_most(MEND_SECONDS))
    return Found(mended.plan, "mend", mended.summary)


def _replan(
    solved: Solved, _options: Mapping[str, Any], budget: Budget, report: Callable[[Found], None]
) -> Found:
    from model.optimise.locks.replanning import replan

    def found(plan: Plan) -> Found:
        return Found(plan, "re-plan", _what_changed(solved, Solved(solved.scenario, plan)), beside=())

    budget.restart()
    return found(replan(solved.scenario, solved.plan, budget, lambda plan: report(found(plan))))


def _recover(
    solved: Solved, options: Mapping[str, Any], budget: Budget, _report: Callable[[Found], None]
) -> Found:
    from model.optimise.recovery.search import ONLY_WAITING, recover

    if solved.conflicts:
        raise InputError("An incident needs a timetable without conflicts. Press Mend first.")
    incident, scenario = validated(Incident, dict(options)), solved.scenario
    budget.restart()
    waiting, best, cut_short = recover(scenario, solved.plan, incident, budget)
    told = WhatIf(incident, solved, Solved(scenario, waiting.plan), Solved(scenario, best.plan))
    gave_up = cut_short and best.plan.services == waiting.plan.services
    notes = [told.summary, *best.warnings, *["The search ran out of time."] * gave_up]
    after = After(incident=incident, planned=keep_edited(solved.plan))
    beside = labelled(ONLY_WAITING, waiting.plan).model_copy(update={"after": after})
    return Found(best.plan, "what if", " ".join([*notes, "Compare shows what passengers lose."]), (beside,))


def _what_changed(before: Solved, after: Solved) -> str:
    if set(after.plan.services) == set(before.plan.services):
        return "Re-plan has found nothing better at this weight."
    now, was = after.measures, before.measures
    locks = f"around {counted(len(before.locked), 'lock')}" if before.locked else "with nothing locked"
    fleet = f"{trains(now.fleet)} (was {was.fleet:,})"
    return f"Re-planned {locks}: {fleet}, {seconds(now.deviation)} of deviation (was {was.deviation:,})."


SEARCHES: dict[str, Search] = {"mend": _mend, "replan": _replan, "recover": _recover}
