"""The searches whose result replaces the edited timetable. To offer another, add it to `SEARCHES`."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from dashboard.reporting.solved import Solved
from model.core.plan import Plan
from model.optimise.budget import Budget


class Found(NamedTuple):
    """`label` names the step, and `note` says what came of it. `beside` are timetables to set against it."""

    plan: Plan
    label: str
    note: str
    beside: Mapping[str, Plan] | None = None


# Takes the edited timetable, the options that the tab sent (not yet validated), a budget, and where to report
# each result on the way. It runs in the solver's turn, and may raise a `TurnbackError` that says why not.
Search = Callable[[Solved, Mapping[str, Any], Budget, Callable[[Found], None]], Found]

SEARCHES: dict[str, Search] = {}
