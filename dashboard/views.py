"""A view is a part of the page that is drawn from the result.

Its frame does what all views share, with assets/views.js: it is drawn only while it is on show and only when
its plans have changed, it dims while its settings are out of date, and it shows why it cannot be drawn.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from dash import ALL, MATCH, ClientsideFunction, Dash, Input, Output, State, dcc, html, no_update
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from dashboard.panels import switch_id
from dashboard.result import Result
from dashboard.stores import KEYS, RESULT
from model.errors import InfeasibleError, TurnbackError
from model.plan import STRATEGIES, Strategy


@dataclass(frozen=True)
class View:
    """`within` names the screen and tab that hold it; `needs`, the strategies whose answers it waits for."""

    name: str
    within: tuple[str, ...] = ()
    needs: tuple[Strategy, ...] = STRATEGIES

    def frame(self, *children: Component) -> Component:
        return html.Div(
            [
                html.Div(list(children), className="view-content"),
                html.Div(id=_part("notice", self.name), className="view-notice", role="status"),
                dcc.Store(_part("spec", self.name), data={"within": self.within, "needs": self.needs}),
                dcc.Store(_part("wanted", self.name)),
                dcc.Store(_part("drawn", self.name)),
            ],
            id=_part("frame", self.name),
            className="view empty",
            **{"data-view": self.name},  # type: ignore[arg-type]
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
            Output(_part("drawn", self.name), "data"),
            Output(_part("notice", self.name), "children"),
            *outputs,
            Input(_part("wanted", self.name), "data"),
            *inputs,
            State(RESULT, "data"),
            prevent_initial_call=True,
        )
        def redraw(wanted: str | None, *values: Any) -> list[Any]:
            *options, stored = values
            key = wanted
            try:
                result = Result(stored) if wanted else None
                if result is None or (key := result.key(self.needs)) is None:
                    raise PreventUpdate
                return [key, None, *draw(result, *options)]
            except TurnbackError as error:
                return [key, _notice(error), *[no_update] * len(outputs)]


def graph(name: str) -> dcc.Graph:
    """A Plotly graph that fills its box."""
    config: Any = {
        "displaylogo": False,
        "modeBarButtons": [["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "resetScale2d"]],
        "showTips": False,
    }
    return dcc.Graph(name, responsive=True, config=config, className="graph")


def register(app: Dash) -> None:
    app.clientside_callback(
        ClientsideFunction("views", "wanted"),
        Output(_part("wanted", MATCH), "data"),
        Input(KEYS, "data"),
        Input(switch_id(ALL), "value"),
        State(_part("spec", MATCH), "data"),
        State(_part("wanted", MATCH), "data"),
    )
    app.clientside_callback(
        ClientsideFunction("views", "look"),
        Output(_part("frame", MATCH), "className"),
        Input(KEYS, "data"),
        Input(_part("drawn", MATCH), "data"),
        State(_part("spec", MATCH), "data"),
        State(_part("frame", MATCH), "className"),
    )


def _part(part: str, view: Any) -> dict[str, Any]:
    return {"part": part, "view": view}


def _notice(error: TurnbackError) -> Component:
    title = [html.H3("No plan fits these settings")] if isinstance(error, InfeasibleError) else []
    return html.Div([*title, *(html.P(line[:1].upper() + line[1:]) for line in str(error).splitlines())])
