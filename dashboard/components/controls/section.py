"""A section of the controls, laid out again only when the scenario changes its shape."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from dash import Dash, Input, Output, State, dcc, html, no_update
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate
from plotly.io.json import to_json_plotly

from dashboard.state.catalogue import catalogue
from dashboard.state.stores import SCENARIO
from model.core.scenario import Scenario
from model.validation.errors import InputError

Tables = dict[str, Any]


@dataclass(frozen=True)
class Section:
    """`layout` gets the scenario, and its tables as the browser holds them.

    It should leave out what changes with each edit, or a slider would be rebuilt while in use.
    A `folded` section shows only its title and the element `NAME-summary` until it is opened.
    """

    name: str
    title: str
    layout: Callable[[Scenario, Tables], list[Component]]
    register: Callable[[Dash], None] | None = None
    folded: bool = False

    def frame(self, scenario: Scenario) -> Component:
        content = self.layout(scenario, scenario.to_dict())
        title, body = html.H2(self.title), html.Div(content, id=f"{self.name}-section")
        summary = html.Span(id=f"{self.name}-summary", className="hint")
        parts = [html.Details([html.Summary([title, summary]), body])] if self.folded else [title, body]
        return html.Section(
            [*parts, dcc.Store(f"{self.name}-shape", data=_shape(content))],
            className=f"section section-{self.name}",
        )


def register(app: Dash, sections: tuple[Section, ...]) -> None:
    @app.callback(
        [Output(f"{section.name}-section", "children") for section in sections],
        [Output(f"{section.name}-shape", "data") for section in sections],
        Input(SCENARIO, "data"),
        [State(f"{section.name}-shape", "data") for section in sections],
        prevent_initial_call=True,
    )
    def reshape(data: Any, *shown: str) -> list[Any]:
        scenario = valid_scenario(data)
        contents = [section.layout(scenario, data) for section in sections]
        shapes = list(map(_shape, contents))
        if shapes == list(shown):
            raise PreventUpdate
        changed = [
            no_update if new == old else each for each, new, old in zip(contents, shapes, shown, strict=True)
        ]
        return [*changed, *shapes]

    for section in sections:
        if section.register:
            section.register(app)


def valid_scenario(data: Any) -> Scenario:
    """For a control's callback. While a setting is not valid the controls stay, and the views say why."""
    try:
        return catalogue().accept(data)
    except InputError:
        raise PreventUpdate from None


def _shape(content: list[Component]) -> str:
    return hashlib.sha256(to_json_plotly(content).encode()).hexdigest()
