"""The rules that every plan must keep."""

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, html
from dash.development.base_component import Component

from dashboard.components.controls.section import Section, Tables
from dashboard.components.controls.settings import field
from dashboard.state.stores import SCENARIO
from model.core.fields import LONGEST_DURATION
from model.core.scenario import MAX_SERVICES, Scenario


def _layout(_scenario: Scenario, _tables: Tables) -> list[Component]:
    cap = field(
        "limits",
        "max_fleet",
        name="Fleet cap",
        notation="cap",
        least=1,
        most=MAX_SERVICES,
        placeholder="None",
    )
    return [
        html.Div([html.Span(), html.Span("Least"), html.Span("Longest")], className="limit hint"),
        _range("headway", "The time between one train and the next.", least=1),
        _range("turnaround", "The time a train stands at a terminal before it runs back.", least=0),
        _row("Fleet cap", "The most trains that a plan may need.", cap),
        dmc.Checkbox(id="balanced", label="Each depot ends the day as it began", size="xs", mt=8),
    ]


def _range(key: str, meaning: str, least: int) -> Component:
    fields = [
        field("limits", key, at, name=f"{end} {key}", notation="duration", least=least, most=LONGEST_DURATION)
        for at, end in enumerate(("Least", "Longest"))
    ]
    return _row(key.capitalize(), meaning, *fields)


def _row(label: str, meaning: str, *fields: Component) -> Component:
    explained = dmc.Tooltip(html.Span(label, className="explained", tabIndex=0), label=meaning)
    return html.Div([explained, *fields], className="limit")


def _register(app: Dash) -> None:
    app.clientside_callback(
        ClientsideFunction("limits", "show"),
        Output("limits-summary", "children"),
        Output("balanced", "checked"),
        Input(SCENARIO, "data"),
        Input("balanced", "checked"),
    )


SECTION = Section("limits", "Limits", _layout, _register, folded=True)
