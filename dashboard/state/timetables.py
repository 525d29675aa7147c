"""The named timetables that a scenario offers beside its plans. To offer another, add it to `NAMED`.

A tab shows one of them, its own `EDITED` one, or what a search finds: `IMPROVED` or `PLANNED`.
No other search runs.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Annotated, NamedTuple

from pydantic import AfterValidator

from dashboard.reporting.comparing.side import EDITED_LABEL, IMPROVED_LABEL, TODAY
from dashboard.reporting.solved import Solved
from model.core.scenario import Scenario
from model.formats.plan_file import timetable_at
from model.validation.errors import InputError

PLANNED, IMPROVED, EDITED = "planned", "improved", "edited"
# What a scenario that names a timetable opens on.
OPENING = "today"

# Shared between views, so that a timetable is checked, and its passengers boarded, once.
solved_of = lru_cache(maxsize=8)(Solved)


class Named(NamedTuple):
    """`find` raises a `TurnbackError` that says why there is no such timetable."""

    label: str
    find: Callable[[Scenario], Solved]


def today_of(scenario: Scenario) -> Solved:
    """The timetable that a scenario of format 2 names. It may break a rule that was changed since."""
    if scenario.timetable is None:
        raise InputError("This line has no timetable of its own. Import one on the Line screen.")
    solved = solved_of(scenario, timetable_at(scenario.timetable))
    solved.refuse_misfit("The timetable")
    return solved


NAMED = {OPENING: Named(TODAY, today_of)}
LABELS = {name: each.label for name, each in NAMED.items()} | {
    IMPROVED: IMPROVED_LABEL,
    PLANNED: "Planned",
    EDITED: EDITED_LABEL,
}


def _known(name: str) -> str:
    if name not in LABELS:
        raise ValueError(f"must be one of {', '.join(LABELS)}")
    return name


Shown = Annotated[str, AfterValidator(_known)]


def named_on_show(scenario: Scenario, shown: str | None) -> Named | None:
    """None if a search's result is on show, as the plans always are for a scenario with no timetable."""
    return NAMED.get(shown or OPENING) if scenario.timetable else None
