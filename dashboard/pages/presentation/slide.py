"""What all slides share: a title, a line that gives the point, and a picture drawn from the result."""

from collections.abc import Callable, Sequence
from typing import Any

from dash import Dash, Output, html
from dash.development.base_component import Component

from dashboard.components.panels import Panel
from dashboard.components.views import View


def slide(
    view: View,
    label: str,
    title: str,
    picture: Callable[[], Component],
    draw: Callable[..., Sequence[Any]],
    outputs: Sequence[Output],
) -> Panel:
    """`draw(result)` returns the line under the title, then a value for each output."""
    lead = f"{view.name}-lead"

    def layout() -> Component:
        content = view.frame(html.P(id=lead, className="lead"), picture())
        return html.Section([html.H1(title), content], className="slide")

    def register(app: Dash) -> None:
        view.connect(app, draw, [Output(lead, "children"), *outputs])

    return Panel(view.name, label, layout, register)
