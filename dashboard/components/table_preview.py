"""The dialog that shows how an uploaded or pasted table was read. assets/js/tables/preview.js draws it.

It knows no reader: a `TableKind` reads the file onto an `Account`, and says what using it does.
"""

import uuid
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Literal, NamedTuple

from dash import Dash, Input, Output, State, dcc, html, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate
from pydantic import BaseModel

from dashboard.compat import Scripted
from dashboard.components import notices
from dashboard.components.uploaded import file_bytes
from dashboard.state.catalogue import catalogue
from dashboard.state.imports import uploads
from dashboard.state.stores import SCENARIO
from dashboard.state.tables import trial as trials
from dashboard.state.tables.trial import Outcome, Reader, Trial
from model.core.scenario import Scenario
from model.formats.tables.account import LEAVE_OUT, Account
from model.formats.tables.table import column_letters
from model.formats.text import refuse_oversize
from model.validation.errors import InputError
from model.validation.messages import validated

PASTED = "The pasted table"

_DIALOG, _REQUEST = "table-preview", "table-request"
_MAX_LISTED = 300  # of the parts left out, and of the decisions


class TableFile(NamedTuple):
    """`setting` is what else the screen knew when the file came, as text."""

    data: bytes
    name: str
    setting: str
    scenario_data: Any

    @property
    def scenario(self) -> Scenario:
        """The one on screen. Raises `InputError`."""
        return catalogue().accept(self.scenario_data)


class TableKind(NamedTuple):
    """`action` is on the button that uses the table."""

    name: str
    title: str
    action: str
    read: Callable[[TableFile, Account], Outcome]


class _Held(BaseModel):
    """A file that the server holds. `visit` tells one opening of the dialog from the next."""

    kind: str
    key: str
    name: str
    setting: str
    visit: str


class _Request(BaseModel):
    step: Literal["read", "forget", "use"]
    number: int
    file: _Held
    choices: dict[str, str]
    sources: list[str]


def layout() -> Component:
    return html.Div([Scripted("TablePreview", id=_DIALOG, reading=None), dcc.Store(_REQUEST)])


def show(kind: TableKind, file: TableFile) -> None:
    """Open the dialog. Call from within a callback."""
    try:
        refuse_oversize(file.data, file.name, uploads.LARGEST_FEED)
    except InputError as error:
        notices.complain("The file was not opened", error)
        return
    key, visit = uploads.hold(file.data), uuid.uuid4().hex
    held = _Held(kind=kind.name, key=key, name=file.name, setting=file.setting, visit=visit)
    trial = trials.tried_first(kind.name, partial(kind.read, file))
    choices = trials.applied(trial.account)
    reading = _described(kind, held, trial) | {"number": 0, "choices": choices, "remembered": list(choices)}
    set_props(_DIALOG, {"reading": reading})


def show_uploads(app: Dash, upload: str, kind: TableKind, *setting: State) -> None:
    """Preview each file that is given to the `dcc.Upload` with this id."""

    @app.callback(
        # Emptied, so that the same file can be chosen again.
        Output(upload, "contents"),
        Input(upload, "contents"),
        State(upload, "filename"),
        State(SCENARIO, "data"),
        *setting,
        running=[(Output(upload, "className"), "reading-table", "")],
        prevent_initial_call=True,
    )
    def open_file(contents: str | None, name: str, data: Any, text: str | None = None) -> None:
        if contents is None:
            raise PreventUpdate
        show(kind, TableFile(file_bytes(contents), name, text or "", data))


def register(app: Dash, kinds: Sequence[TableKind]) -> None:
    by_name = {kind.name: kind for kind in kinds}

    @app.callback(
        Output(_DIALOG, "reading"),
        Input(_REQUEST, "data"),
        State(SCENARIO, "data"),
        prevent_initial_call=True,
    )
    def answer(sent: Any, data: Any) -> dict[str, Any] | None:
        request = validated(_Request, sent)
        if request.file.kind not in by_name:
            raise PreventUpdate
        return _answer(by_name[request.file.kind], request, data)


def _answer(kind: TableKind, request: _Request, data: Any) -> dict[str, Any] | None:
    """What the dialog is to show; None once the table has been used."""
    held, trial = request.file, Trial(Account(request.choices), None, ())
    try:
        read = partial(kind.read, TableFile(uploads.held(held.key), held.name, held.setting, data))
        trial = trials.tried_again(read, request.choices, request.sources)
        if request.step == "forget":
            trials.remember(kind.name, read, {})
        elif request.step == "use" and trial.outcome:
            trial.outcome.use()
            _remember(kind, read, trial)
            return None
    except InputError as error:
        trial = Trial(trial.account, None, error.faults)
    return _described(kind, held, trial) | {"number": request.number, "choices": trial.account.choices}


def _remember(kind: TableKind, read: Reader, trial: Trial) -> None:
    try:
        if trial.answers:
            trials.remember(kind.name, read, trial.answers)
    except InputError as error:
        notices.complain("The table was used, but your choices were not remembered", error)


def _described(kind: TableKind, held: _Held, trial: Trial) -> dict[str, Any]:
    """The `Reading` of preview.js."""
    account, outcome = trial.account, trial.outcome
    decisions = list(account.decisions.values())
    # A long file may have a decision for each of thousands of rows.
    listed = {each.key for each in [*account.doubts[:_MAX_LISTED], *decisions[: 2 * _MAX_LISTED]]}
    listed |= {key for table in account.excerpts for keys in table.keys for key in keys}
    said = account.notes()
    notes = [*account.remarks, *(note for note in outcome.notes if note not in said)] if outcome else []
    return {
        "file": held.model_dump(),
        "title": kind.title,
        "action": "Use it, and mend the faults" if outcome and outcome.faults else kind.action,
        "decisions": [
            each._asdict()
            | {
                "options": list(each.options.items()),
                "chosen": each.key in account.choices,
                "leftOut": each.value == LEAVE_OUT and not each.doubt,
            }
            for each in decisions
            if each.key in listed
        ],
        "tables": [
            each._asdict() | {"letters": list(map(column_letters, range(len(each.headings))))}
            for each in account.excerpts
        ],
        "leftOut": [each._asdict() for each in account.left_out[:_MAX_LISTED]],
        "moreLeftOut": max(0, len(account.left_out) - _MAX_LISTED),
        "faults": trial.faults,
        "summary": outcome and outcome.summary,
        "notes": notes,
    }
