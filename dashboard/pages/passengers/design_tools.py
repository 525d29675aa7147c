"""Design the day afresh from demand, and open it in Compare against the timetable on screen."""

import secrets
from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, ctx, dcc, html, no_update, set_props
from dash.development.base_component import Component
from pydantic import BaseModel, Field

from dashboard.pages.compare.sides import SIDES
from dashboard.pages.passengers.advising import Step, design_job
from dashboard.reporting.solved import demand_of
from dashboard.state.catalogue import catalogue
from dashboard.state.compared_sides import imported_choice, offered, usual_choices
from dashboard.state.imports import store
from dashboard.state.jobs import job_runner
from dashboard.state.result import Result
from dashboard.state.stores import ON_SHOW, RESULT, SAVED
from dashboard.state.timetables import PLANNED
from model.core.fields import LONGEST_NAME
from model.core.scenario import Scenario
from model.formats.importing.imported import Imported
from model.formats.kept_files import is_kept
from model.formats.plan_file import keep_timetable, timetable_at
from model.optimise.design.result import Design
from model.validation.errors import InputError, TurnbackError
from model.validation.messages import validated

SLOT = "design"
RUN = "design-run"
MEANING = (
    "Makes the day afresh for the least waiting and crowding, with the line's patterns. Each station keeps "
    "the first and last trains of the timetable on screen."
)
_MILLISECONDS_BETWEEN_QUESTIONS = 400


class Question(BaseModel):
    """`like` is a reference from `keep_timetable`. Without one, the `asker` cancels."""

    asker: str = Field(max_length=100)
    scenario: Any = None
    like: str | None = Field(None, max_length=4096)
    trains: int | None = None
    train_km: float | None = None


def layout() -> Component:
    limit: dict[str, Any] = {"placeholder": "as on screen", "size": "xs", "hideControls": True, "min": 1}
    running = [
        dmc.Button("Cancel", id="design-cancel", size="xs", variant="default"),
        html.Progress(id="design-progress", max="1", value="0", title="Progress of the design"),
    ]
    tools = [
        dmc.Tooltip(dmc.Button("Design from demand", id=RUN, size="xs"), label=MEANING),
        dmc.NumberInput(id="design-trains", label="Most trains", allowDecimal=False, **limit),
        dmc.NumberInput(id="design-km", label="Most train-km", **limit),
        html.Div(running, id="design-running", hidden=True),
        html.Span(id="design-status", className="hint", role="status"),
        dcc.Store("design-question"),
        dcc.Interval(
            "design-timer", interval=_MILLISECONDS_BETWEEN_QUESTIONS, n_intervals=0, max_intervals=0
        ),
    ]
    return html.Div(tools, className="chart-tools design-tools")


def _answer(question: Question, on_show: str | None) -> Step | str:
    """The step that the design is at, or how it ended."""
    if question.like is None:
        job_runner().release(question.asker, SLOT)
        return "Cancelled."
    if not is_kept(question.like):
        raise InputError("That timetable is no longer kept. Design again.")
    scenario = catalogue().accept(question.scenario)
    job = design_job(
        scenario, demand_of(scenario), timetable_at(question.like), question.trains, question.train_km
    )
    progress = job_runner().follow(question.asker, SLOT, job)
    if not isinstance(found := progress.found, Design):
        return progress.error or found or Step()
    if found.plan is not found.like:
        _open(
            scenario.changed(limits={"max_fleet": question.trains}) if question.trains else scenario,
            found,
            on_show,
        )
    return " ".join(found.notes)


def _open(scenario: Scenario, found: Design, on_show: str | None) -> None:
    imported = Imported(scenario, found.plan, (), found.notes, len(found.plan.services), 0)
    key, _ = store.keep(imported, f"Designed for {found.allowance.words(scenario)}"[:LONGEST_NAME])
    set_props(SAVED, {"data": offered()})
    choices = imported_choice(key), usual_choices(None if on_show == PLANNED else on_show)[0]
    for side, choice in zip(SIDES, choices, strict=True):
        set_props(side, {"value": choice})
    set_props("screens", {"value": "compare"})


def register(app: Dash) -> None:
    @app.callback(
        Output("design-question", "data"),
        Input(RUN, "n_clicks"),
        Input("design-cancel", "n_clicks"),
        State("design-question", "data"),
        State(RESULT, "data"),
        State("design-trains", "value"),
        State("design-km", "value"),
        prevent_initial_call=True,
    )
    def ask(_run: int, _cancel: int, before: Any, shown: Any, trains: Any, km: Any) -> Any:
        # The same asker's new question takes the place of the one before.
        asked = {"asker": before["asker"] if before else secrets.token_hex(16)}
        if ctx.triggered_id != RUN:
            return asked
        try:
            result = Result(shown)
            # A search may go on changing the plan on screen.
            like = keep_timetable(result.lead.plan, "on screen.json")
        except TurnbackError as error:
            set_props(
                "design-status", {"children": f"There is no timetable on screen to start from. {error}"}
            )
            return no_update
        limits = {"trains": trains or None, "train_km": km or None}
        return asked | limits | {"scenario": result.scenario.to_dict(), "like": like, "click": _run}

    @app.callback(
        Output("design-status", "children"),
        Output("design-progress", "value"),
        Output("design-running", "hidden"),
        Output("design-timer", "max_intervals"),
        Input("design-question", "data"),
        Input("design-timer", "n_intervals"),
        State(ON_SHOW, "data"),
        prevent_initial_call=True,
    )
    def answer(question: Any, ticks: int, on_show: str | None) -> tuple[Any, ...]:
        try:
            state = _answer(validated(Question, question, "request"), on_show)
        except TurnbackError as error:
            state = str(error)
        # Each answer allows one more tick, so a slow server is never asked twice at once.
        if isinstance(state, Step):
            return state.text, str(state.share), False, ticks + 1
        return state, "0", True, 0
