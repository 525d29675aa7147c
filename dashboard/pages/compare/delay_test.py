"""The delay test's rows of the table, and its settings. assets/js/compare/delays.js asks for them last."""

from collections.abc import Sequence
from typing import Any
from uuid import uuid4

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from dashboard.components.difference_table import difference_row
from dashboard.pages.compare.sides import SIDES
from dashboard.reporting.comparing.differences import DELAY_LABELS, Difference
from dashboard.reporting.wording import delay_test
from dashboard.state.compared_sides import comparison_of
from dashboard.state.result import Result
from dashboard.state.stores import RESULT
from model.core.clock import duration
from model.evaluate.delays import DelayTest
from model.validation.errors import TurnbackError
from model.validation.messages import validated

# For each of the test's settings: its label, and the values on offer. Shares are floats, and seconds whole.
_SETTINGS: dict[str, tuple[str, tuple[float, ...]]] = {
    "chance": ("Chance of a delay at a stop", (0.005, 0.01, 0.02, 0.03, 0.05, 0.1, 0.2)),
    "mean": ("Mean delay", (15, 30, 45, 60, 90, 120, 180, 300)),
    "recovery": ("Running time made up", (0.0, 0.01, 0.02, 0.03, 0.05, 0.07, 0.1)),
    "late": ("Punctual within", (30, 60, 120, 180, 240, 300)),
}
STATES = tuple(State(f"delay-{name}", "value") for name in _SETTINGS)


def settings_of(values: Sequence[str]) -> DelayTest:
    """From the values of `STATES`."""
    offered = [{str(each): each for each in choices} for _, choices in _SETTINGS.values()]
    chosen = [choices.get(value) for choices, value in zip(offered, values, strict=True)]
    return validated(DelayTest, dict(zip(_SETTINGS, chosen, strict=True)), "delay test")


def layout() -> Component:
    usual = DelayTest()
    choices = [_choice(name, getattr(usual, name)) for name in _SETTINGS]
    statement = html.P(delay_test(usual), id="delay-statement", className="hint")
    summary = html.Summary(_brief(usual), id="delay-summary", className="hint")
    stores = [dcc.Store("delays-wanted"), dcc.Store("delays-found")]
    return html.Details([summary, statement, *choices, *stores], className="delay-test")


def awaited_rows() -> tuple[Component, str]:
    """Rows that keep the place, and a name for this drawing of the table."""
    rows = [Difference(label, "…", "…", "", part=bool(at)) for at, label in enumerate(DELAY_LABELS)]
    return html.Tbody(list(map(difference_row, rows)), id="delay-rows"), uuid4().hex


def register(app: Dash) -> None:
    app.clientside_callback(
        ClientsideFunction("delays", "ask"),
        Input("differences", "data-drawing"),
        *(Input(each.component_id, "value") for each in STATES),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        ClientsideFunction("delays", "show"), Input("delays-found", "data"), prevent_initial_call=True
    )

    @app.callback(
        Output("delays-found", "data"),
        Output("delay-summary", "children"),
        Output("delay-statement", "children"),
        Input("delays-wanted", "data"),
        State(RESULT, "data"),
        *(State(side, "value") for side in SIDES),
        *STATES,
        prevent_initial_call=True,
    )
    def simulate(request: int, stored: Any, left: str, right: str, *values: str) -> list[Any]:
        test = settings_of(values)
        try:
            rows = comparison_of(Result(stored), left, right).delay_rows(test)
        except TurnbackError:
            rows = ()
        return [{"request": request, "rows": list(map(difference_row, rows))}, _brief(test), delay_test(test)]


def _choice(name: str, usual: float) -> Component:
    label, values = _SETTINGS[name]
    data: list[Any] = [
        {"value": str(each), "label": f"{100 * each:g}%" if isinstance(each, float) else duration(each)}
        for each in values
    ]
    return dmc.Select(
        id=f"delay-{name}",
        label=label,
        data=data,
        value=str(usual),
        size="xs",
        allowDeselect=False,
        persistence=True,
        persistence_type="session",
        className="inline-choice",
    )


def _brief(test: DelayTest) -> str:
    return f"Simulated: {100 * test.chance:g}% of stops delayed, by {duration(test.mean)} on average"
