"""A view is a part of the page that is drawn from the result.

Its frame does what all views share, with assets/views.js: it is drawn only while it is on show and only when
its plans have changed, it dims while its settings are out of date, and it shows why it cannot be drawn.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from dash import Dash, Input, Output, dcc, html, no_update
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from dashboard.result import Result
from model.errors import InfeasibleError, TurnbackError
from model.plan import STRATEGIES


@dataclass(frozen=True)
class View:
    """`needs` are the strategies whose answers it waits for, and `result.CURVES` if it draws those."""

    name: str
    needs: tuple[str, ...] = STRATEGIES

    def frame(self, *children: Component) -> Component:
        marks: dict[str, Any] = {"data-view": self.name, "data-needs": " ".join(self.needs)}
        return html.Div(
            [
                html.Div(list(children), className="view-content"),
                html.Div(id=f"{self.name}-notice", className="view-notice", role="status"),
                dcc.Store(f"{self.name}-wanted"),
            ],
            className="view empty",
            **marks,
        )

    def connect(
        self,
        app: Dash,
        draw: Callable[..., Sequence[Any]],
        outputs: Sequence[Output],
        inputs: Sequence[Input] = (),
    ) -> None:
        """Have `draw(result, *inputs)` return a value for each output. It may raise a `TurnbackError`."""

        @app.callback(
            Output(f"{self.name}-notice", "data-drawn"),
            Output(f"{self.name}-notice", "children"),
            *outputs,
            Input(f"{self.name}-wanted", "data"),
            *inputs,
            prevent_initial_call=True,
        )
        def redraw(wanted: Any, *options: Any) -> list[Any]:
            if not isinstance(wanted, dict):
                raise PreventUpdate
            try:
                return [wanted.get("key"), None, *draw(Result(wanted.get("result")), *options)]
            except TurnbackError as error:
                return [wanted.get("key"), _notice(error), *[no_update] * len(outputs)]


def graph(name: str) -> dcc.Graph:
    """A Plotly graph that fills its box."""
    config: Any = {
        "displaylogo": False,
        "modeBarButtons": [["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "resetScale2d"]],
        "showTips": False,
    }
    return dcc.Graph(name, responsive=True, config=config, className="graph")


def _notice(error: TurnbackError) -> Component:
    title = [html.H3("No plan fits these settings")] if isinstance(error, InfeasibleError) else []
    return html.Div([*title, *(html.P(line[:1].upper() + line[1:]) for line in str(error).splitlines())])
