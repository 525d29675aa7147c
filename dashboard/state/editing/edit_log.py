"""An edited timetable as a tab names it: a kept timetable, and the edits made to it since.

Everything is named by its content, so the server keeps nothing for a tab, and no tab can change another's.
"""

import json
from functools import lru_cache
from typing import Annotated

from pydantic import AfterValidator, Field

from dashboard.reporting.comparing.side import EDITED_LABEL
from dashboard.reporting.solved import Solved
from model.core.fields import Name
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.editing.timetable.applying import edited
from model.editing.timetable.edits import Edit
from model.formats.kept_files import KeptFiles, is_kept
from model.formats.plan_file import keep_timetable, timetable_at
from model.formats.text import read_bytes
from model.optimise.recovery.incident import Incident
from model.validation.errors import InputError
from model.validation.records import Frozen

# After this many edits the timetable is kept whole, so that no replay is long.
MAX_REPLAYED = 25
MISSING = (
    "The edited timetable is not in this computer's data folder. Open its plan file, or discard the edits."
)

_SETTINGS = KeptFiles("edit-settings-1", "settings")


def _kept(reference: str) -> str:
    if not is_kept(reference):
        raise ValueError("must name a file that Turnback keeps")
    return reference


Reference = Annotated[str, AfterValidator(_kept)]


class After(Frozen):
    """An incident, and the timetable that it befell."""

    incident: Incident
    planned: Reference


class Labelled(Frozen):
    """A kept timetable, under the name that users see. Only waiting says what it comes `after`."""

    label: Name
    timetable: Reference
    after: After | None = Field(default=None, exclude_if=lambda value: value is None)


class Change(Frozen):
    """An edit, with the `settings` that it was made under: a later setting must not change what it did."""

    edit: Edit
    settings: Reference


class EditLog(Frozen):
    """`origin` is what the timetable was made from, and `beside` are others to set against it."""

    origin: Labelled
    base: Reference
    changes: tuple[Change, ...] = Field(default=(), max_length=MAX_REPLAYED)
    beside: tuple[Labelled, ...] = Field(default=(), max_length=4)

    @property
    def plan(self) -> Plan:
        """Raises `InputError` if its files are not on this computer."""
        return _replayed(self.base, self.changes)

    @property
    def incident(self) -> Incident | None:
        """That from which the timetable is a recovery."""
        return next((each.after.incident for each in self.beside if each.after), None)

    def flattened(self) -> "EditLog":
        """The same timetable, kept whole."""
        return self.model_copy(update={"base": keep_edited(self.plan), "changes": ()})


def keep_edited(plan: Plan) -> Reference:
    """Keep any timetable as an edited one, which states nothing that a search found."""
    own = {"chains_inferred": plan.chains_inferred, "services": plan.services}
    return keep_timetable(Plan.from_dict({"format": 2, "name": EDITED_LABEL, **own}), "edited.json")


def labelled(label: str, plan: Plan) -> Labelled:
    return Labelled(label=label, timetable=keep_timetable(plan, "earlier.json"))


@lru_cache(maxsize=16)
def solved_edits(scenario: Scenario, edit_log: EditLog) -> Solved:
    """Shared between views. Raises `InputError` if the timetable is missing, or is not of this line."""
    solved = Solved(scenario, edit_log.plan)
    solved.refuse_misfit("The edited timetable")
    return solved


@lru_cache(maxsize=8)
def solved_beside(scenario: Scenario, other: Labelled) -> Solved:
    """Measured under the present settings, as the edited timetable is."""
    solved = Solved(scenario, _timetable(other.timetable))
    if solved.misfits:
        # The paper's rules hold a plan to the zone that it was made for, which may have moved since.
        solved = Solved(scenario, solved.trusted_plan)
    solved.refuse_misfit(f"“{other.label}”")
    return solved


def keep_settings(scenario: Scenario) -> Reference:
    return _SETTINGS.keep(
        scenario.model_dump_json(by_alias=True, exclude_none=True).encode(), "settings.json"
    )


def _timetable(reference: Reference) -> Plan:
    try:
        return timetable_at(reference)
    except InputError:
        raise InputError(MISSING) from None


@lru_cache(maxsize=8)
def _settings(reference: Reference) -> Scenario:
    try:
        return Scenario.from_dict(json.loads(read_bytes(_SETTINGS.find(reference)[0])))
    except (InputError, ValueError):
        raise InputError(MISSING) from None


@lru_cache(maxsize=64)
def _replayed(base: Reference, changes: tuple[Change, ...]) -> Plan:
    if not changes:
        return _timetable(base)
    last = changes[-1]
    plan = edited(_settings(last.settings), _replayed(base, changes[:-1]), last.edit)
    return plan.model_copy(update={"name": EDITED_LABEL})
