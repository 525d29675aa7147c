"""The steps of a tab's editing. assets/js/editing/history.js lists them, and makes an `EditLog` of them."""

from typing import Any
from uuid import uuid4

from dash import set_props
from pydantic import BaseModel

from dashboard.reporting.comparing.side import EDITED_LABEL
from dashboard.reporting.solved import Solved
from dashboard.state.editing.edit_log import (
    MAX_REPLAYED,
    Change,
    EditLog,
    Labelled,
    Reference,
    keep_edited,
    keep_settings,
    labelled,
    solved_edits,
)
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.editing.timetable.applying import describe
from model.editing.timetable.edits import Edit
from model.validation.errors import InputError

# A step that a callback adds to the tab's list.
NEW_STEP = "edit-step"
# The log that was last saved as a variant or downloaded as a plan file.
SAVED_LOG = "edit-saved"


class Step(BaseModel):
    """Either a `change`, or a whole timetable as the new `base`. What else it states replaces the log's own.

    `label` is what Undo calls it, and `added` are the ids of the services that it made.
    """

    label: str
    change: Change | None = None
    base: Reference | None = None
    origin: Labelled | None = None
    beside: tuple[Labelled, ...] | None = None
    added: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return {key: value for key, value in self.model_dump(mode="json").items() if value is not None}


def start_from(label: str, solved: Solved) -> Step:
    """Editing begins, or begins afresh. Raises `InputError` if the timetable is not of this line."""
    solved.refuse_misfit(f"“{label}”")
    # A downloaded plan file comes back under the very name of the timetable that it is to face.
    label = "Unedited" if label == EDITED_LABEL else label
    origin = labelled(label, solved.plan.model_copy(update={"name": label} if solved.plan.name else {}))
    return Step(label=f"start from {label}", base=keep_edited(solved.plan), origin=origin, beside=())


def reopen(label: str, edit_log: EditLog) -> Step:
    """Raises `InputError` if its files are not on this computer."""
    return Step(label=label, base=edit_log.flattened().base, origin=edit_log.origin, beside=edit_log.beside)


def replace_by(label: str, plan: Plan, beside: tuple[Labelled, ...] | None = None) -> Step:
    return Step(label=label, base=keep_edited(plan), beside=beside)


def apply(scenario: Scenario, edit_log: EditLog, edit: Edit) -> Step:
    """Raises `InputError` with the reason that the edit is refused."""
    before = solved_edits(scenario, edit_log).plan
    if len(edit_log.changes) == MAX_REPLAYED:
        edit_log = edit_log.flattened()
    change = Change(edit=edit, settings=keep_settings(scenario))
    after = solved_edits(scenario, edit_log.model_copy(update={"changes": (*edit_log.changes, change)})).plan
    if after.services == before.services:
        raise InputError("That would change nothing.")
    known = {each.id for each in before.services}
    added = tuple(each.id for each in after.services if each.id not in known)
    return Step(
        label=describe(edit), base=None if edit_log.changes else edit_log.base, change=change, added=added
    )


def add_step(scenario: Scenario, step: Step, *, saved: bool = False) -> None:
    """Call from within a callback. A step that is `saved` leaves nothing to lose with the tab."""
    added = {"scenario": scenario.name, "step": step.to_dict(), "saved": saved, "number": uuid4().hex}
    set_props(NEW_STEP, {"data": added})


def mark_saved(edit_log: EditLog) -> None:
    """Call from within a callback. The tab may then be closed without a warning."""
    set_props(SAVED_LOG, {"data": edit_log.model_dump(mode="json")})
