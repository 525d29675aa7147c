"""The tab that advises where to turn trains, and designs. advice.js asks, marks stale advice, and adopts."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, ClientsideFunction, Dash, Input, Output, State, dcc, html, no_update
from dash.development.base_component import Component
from pydantic import BaseModel, Field

from dashboard.components.panels import Panel
from dashboard.components.views import graph
from dashboard.pages.passengers import advice_options, design_tools
from dashboard.pages.passengers.advising import Step, advice_job
from dashboard.reporting.advice_wording import screening
from dashboard.reporting.figures.zone_grid import zone_grid
from dashboard.reporting.solved import demand_of
from dashboard.state.catalogue import catalogue
from dashboard.state.jobs import JobRunner, job_runner
from dashboard.state.stores import SCENARIO
from model.advice import Advice, Option
from model.core.scenario import Scenario
from model.formats.plan_file import keep_timetable
from model.passengers.demand import Demand
from model.validation.errors import TurnbackError
from model.validation.messages import validated

SLOT = "advice"

INTRODUCTION = (
    "Advise screens the stations where trains could turn, plans the most promising sets and full-length "
    "operation, boards the passengers, and ranks those that keep to the target load factor by fleet. Design "
    "keeps the line's patterns, and makes the day afresh for the least waiting and crowding."
)
NO_DEMAND = (
    "Advice needs passenger demand, and this scenario has none. Choose “Upload demand…” on the right, and "
    "give trips between stations, or entries and exits, as CSV or a workbook."
)
STALE = "Out of date: the settings have changed since this advice. Run it again, or undo the change."
TABLE_KEY = (
    "Each row is a checked plan with its passengers boarded. Adopt sets its patterns and headways, "
    "and puts a designed timetable on screen."
)
GRID_KEY = (
    "From hourly flows, with no timetable. Numbers are ranks, with full-length at the top right. "
    "× is over the target load. Grey zones would have no short service."
)


class Question(BaseModel):
    """What a browser tab wants advice on. It cancels by asking about no scenario."""

    tab: str = Field(max_length=100)
    scenario: Any = None


def _layout() -> Component:
    running = [
        dmc.Button("Cancel", id="advice-cancel", size="xs", variant="default"),
        html.Progress(id="advice-progress", max="1", value="0", title="Progress of the advice"),
    ]
    tools = [
        dmc.Button("Advise where to turn", id="advice-run", size="xs"),
        html.Div(running, id="advice-running", hidden=True),
        html.Span(id="advice-status", className="hint", role="status"),
    ]
    report = html.Div(html.P(INTRODUCTION, className="introduction"), id="advice-report")
    return html.Div(
        [
            design_tools.layout(),
            html.Div(tools, className="chart-tools"),
            html.P(STALE, id="advice-stale", hidden=True, role="status"),
            html.P(NO_DEMAND, id="advice-no-demand", hidden=True),
            html.Div(report, className="scrolling", tabIndex=0),
            dcc.Store("advice-question"),
            # The settings that the advice on show answers, and those of each option.
            dcc.Store("advice-settings"),
        ],
        className="advice",
    )


def _report(scenario: Scenario, demand: Demand, advice: Advice) -> list[Component]:
    source = "Estimated demand" if demand.estimated else "Demand"
    return [
        html.P(advice_options.verdict(advice), className="advice-verdict"),
        *(html.P(note, className="advice-note") for note in advice.notes),
        advice_options.table(scenario.track, advice),
        html.P(f"{source}. {TABLE_KEY}", className="hint"),
        *advice_options.turn_backs(advice),
        *(_zones(scenario, advice) if advice.screened else ()),
    ]


def _zones(scenario: Scenario, advice: Advice) -> list[Component]:
    return [
        html.H3("Estimates for every zone"),
        html.P(GRID_KEY, className="hint"),
        graph("zone-grid", zone_grid(scenario, advice)),
    ]


def _adopted(option: Option) -> dict[str, Any]:
    """A designed day becomes the scenario's own timetable."""
    if not option.is_designed:
        return option.scenario.to_dict()
    return option.scenario.changed(timetable=keep_timetable(option.plan, "advised.json")).to_dict()


def _answer(solver: JobRunner, question: Question) -> tuple[Step | str, Any, Any]:
    """The step that the advice is at, or how it ended; then the report and its settings."""
    if question.scenario is None:
        solver.release(question.tab, SLOT)
        return "Cancelled.", no_update, no_update
    scenario = catalogue().accept(question.scenario)
    demand = demand_of(scenario)
    progress = solver.follow(question.tab, SLOT, advice_job(scenario, demand))
    if not isinstance(advice := progress.found, Advice):
        return progress.error or advice or Step(), no_update, no_update
    settings = {"asked": question.scenario, "options": list(map(_adopted, advice.options))}
    return screening(advice), _report(scenario, demand, advice), settings


def _register(app: Dash) -> None:
    design_tools.register(app)

    @app.callback(
        Output("advice-status", "children"),
        Output("advice-progress", "value"),
        Output("advice-running", "hidden"),
        Output("advice-report", "children"),
        Output("advice-settings", "data"),
        Input("advice-question", "data"),
        prevent_initial_call=True,
    )
    def answer(question: Any) -> tuple[Any, ...]:
        try:
            state, *shown = _answer(job_runner(), validated(Question, question, "request"))
        except TurnbackError as error:
            state, shown = str(error), [no_update, no_update]
        if isinstance(state, Step):
            return state.text, str(state.share), False, *shown
        return state, "0", True, *shown

    buttons = {"type": advice_options.ADOPT, "rank": ALL}
    app.clientside_callback(
        ClientsideFunction("advice", "ask"),
        Input("advice-run", "n_clicks"),
        Input("advice-cancel", "n_clicks"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        ClientsideFunction("advice", "askAgain"), Input("advice-running", "hidden"), prevent_initial_call=True
    )
    app.clientside_callback(
        ClientsideFunction("advice", "mark"),
        Output("advice-run", "disabled"),
        Output(design_tools.RUN, "disabled"),
        Output("advice-no-demand", "hidden"),
        Output("advice-stale", "hidden"),
        Output(buttons, "disabled"),
        Output(buttons, "children"),
        Input(SCENARIO, "data"),
        Input("advice-settings", "data"),
    )
    app.clientside_callback(
        ClientsideFunction("advice", "adopt"),
        Input(buttons, "n_clicks"),
        State("advice-settings", "data"),
        prevent_initial_call=True,
    )


TAB = Panel("advice", "Advice", _layout, _register)
