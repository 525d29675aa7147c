"""What all slides share: a title, a line that gives the point, and a picture drawn from the result."""

from collections.abc import Callable, Sequence
from typing import Any

from dash import Dash, Output, html
from dash.development.base_component import Component

from dashboard.components.panels import Panel
from dashboard.components.views import View
from dashboard.pages.compare.sides import INPUTS
from dashboard.state.result import Result


def slide(
    view: View,
    label: str,
    title: str,
    picture: Callable[[], Component],
    draw: Callable[..., Sequence[Any]],
    outputs: Sequence[Output],
) -> Panel:
    """`draw` gets the result and Compare's two choices. It gives the lead line, then each output."""
    lead = f"{view.name}-lead"

    def layout() -> Component:
        content = view.frame(html.P(id=lead, className="lead"), picture())
        return html.Section([html.H1(title, id=f"{view.name}-title"), content], className="slide")

    def drawn(result: Result, left: str, right: str, _saved: Any) -> Sequence[Any]:
        return draw(result, left, right)

    def register(app: Dash) -> None:
        view.connect(app, drawn, [Output(lead, "children"), *outputs], INPUTS)

    return Panel(view.name, label, layout, register)
