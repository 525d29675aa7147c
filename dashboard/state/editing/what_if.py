"""The incident that the edited timetable is a recovery from, if it is one."""

from functools import lru_cache

from dashboard.reporting.comparing.what_if import WhatIf
from dashboard.reporting.solved import Solved
from dashboard.state.editing.edit_log import EditLog, Labelled, solved_beside, solved_edits
from dashboard.state.result import Result
from model.core.scenario import Scenario

BEFORE_INCIDENT = "Before the incident"


def what_if_of(result: Result) -> WhatIf | None:
    """Raises `InputError` if one of its timetables is missing, or is not of this line."""
    return _what_if(result.scenario, result.edit_log) if result.edit_log else None


@lru_cache(maxsize=4)
def _what_if(scenario: Scenario, edit_log: EditLog) -> WhatIf | None:
    """Shared between views, so that passengers are boarded once."""
    for waiting in edit_log.beside:
        if waiting.after:
            planned = Labelled(label=BEFORE_INCIDENT, timetable=waiting.after.planned)
            before, waited = (solved_beside(scenario, each) for each in (planned, waiting))
            before = Solved(before.scenario, before.plan.model_copy(update={"name": BEFORE_INCIDENT}))
            return WhatIf(waiting.after.incident, before, waited, solved_edits(scenario, edit_log))
    return None
