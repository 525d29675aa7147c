"""A view is a part of the page that is drawn from the result.

Its frame does what all views share, with views.js: it is drawn only while it is on show and only when
its plans have changed, it dims while its settings are out of date, and it shows why it cannot be drawn.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any
from uuid import uuid4

from dash import Dash, Input, NoUpdate, Output, State, dcc, html, no_update
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate
from flask import current_app
from plotly.graph_objects import Figure
from pydantic import BaseModel

from dashboard.compat import Scripted
from dashboard.state.result import NoPlanError, Result
from dashboard.state.stores import RESULT
from model.core.plan import STRATEGIES
from model.validation.errors import TurnbackError

Draw = Callable[..., Sequence[Any]]

_LEADING = "LEADING_VIEWS"
_TOOLS: dict[str, Any] = {
    "displaylogo": False,
    "modeBarButtons": [["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "resetScale2d"]],
    # As long as the desktop allows. Plotly's own 300 ms runs out while the first click is being drawn.
    "doubleClickDelay": 500,
}


@dataclass(frozen=True)
class View:
    """`needs` are the strategies whose answers it waits for, and `result.CURVES` if it draws those.

    A view that `leads` is drawn in the same round trip as the answer, and the others wait until it shows.
    The tab also holds its drawings for other weights. Give it few outputs: each adds to the wait.
    """

    name: str
    needs: tuple[str, ...] = STRATEGIES
    leads: bool = False

    def frame(self, *children: Component) -> Component:
        marks: dict[str, Any] = {"data-view": self.name, "data-needs": " ".join(self.needs)}
        return html.Div(
            [
                html.Div(id=f"{self.name}-notice", className="view-notice", role="status"),
                html.Div(list(children), className="view-content"),
                dcc.Store(f"{self.name}-wanted"),
            ],
            className="view empty",
            **marks,
        )

    def connect(self, app: Dash, draw: Draw, outputs: Sequence[Output], inputs: Sequence[Input] = ()) -> None:
        """Have `draw(result, *inputs)` return a value for each output. It may raise a `TurnbackError`."""
        notice = [Output(f"{self.name}-notice", "data-drawn"), Output(f"{self.name}-notice", "children")]
        drawing = Drawing(self, draw, [*notice, *outputs], len(inputs))
        # The outputs that go to the view's own controls, by their place.
        controls = [each.component_id for each in inputs]
        own = {at: each for at, each in enumerate(drawing.outputs) if each.component_id in controls}

        @app.callback(
            *drawing.outputs,
            Input(f"{self.name}-wanted", "data"),
            *inputs,
            State(RESULT, "data"),
            *(State(each.component_id, each.component_property) for each in own.values()),
            prevent_initial_call=True,
        )
        def redraw(wanted: Any, *values: Any) -> list[Any]:
            options, (stored, *present) = values[: len(inputs)], values[len(inputs) :]
            if stored is None or not (wanted or self.leads):
                raise PreventUpdate
            drawn = drawing.values(stored, options)
            for at, now in zip(own, present, strict=True):
                drawn[at] = if_changed(drawn[at], now)
            return drawn

        if self.leads:
            app.server.config.setdefault(_LEADING, {})[self.name] = drawing
            app.clientside_callback(
                f"(_, ...options) => turnback.views.lead({self.name!r}, options)",
                Input(f"{self.name}-wanted", "id"),
                *inputs,
            )


def if_changed(value: Any, present: Any) -> Any:
    """A value for a control's property, or `no_update` if the page has it already.

    A select that is sent its value or its options again drops a choice that was made in the meantime.
    """
    return no_update if value == present else value


@dataclass(frozen=True, eq=False)
class Drawing:
    """How a view is drawn. The first two outputs are its key and its notice."""

    view: View
    draw: Draw
    outputs: Sequence[Output]
    option_count: int

    def values(self, stored: Any, options: Sequence[Any]) -> list[Any]:
        # A key that matches no answer has the page ask again when the next one comes.
        key = f"awaited-{uuid4()}"
        values: list[Any] = []
        try:
            result = stored if isinstance(stored, Result) else Result(stored)
            if known := result.key(self.view.needs):
                key = known
                values = [None, *self.draw(result, *options)]
        except TurnbackError as error:
            values = [_notice(error)]
        return [key, *values, *[no_update] * (len(self.outputs) - len(values) - 1)]


class Lead(BaseModel):
    """A leading view that is on show: the key that it is drawn for, and the values of its inputs."""

    name: str
    key: str | None = None
    options: list[Any] = []


def drawn_ahead(leads: Sequence[Lead], stored: Any) -> list[dict[str, Any]]:
    """For each leading view that a result outdates: its new `key`, and the `changes` to properties by id."""
    result, drawn = Result(stored), []
    for lead in leads:
        drawing = current_app.config.get(_LEADING, {}).get(lead.name)
        if drawing is None or drawing.option_count != len(lead.options):
            continue
        key = result.key(drawing.view.needs)
        if key and key != lead.key:
            changes = _changes(_Wanted(drawing, key, repr(lead.options), result, lead.options))
            drawn.append({"name": lead.name, "options": lead.options, "key": key, "changes": changes})
    return drawn


@dataclass(frozen=True)
class _Wanted:
    """Equal for equal pictures, whatever the weight and the rest of the result."""

    drawing: Drawing
    key: str
    option_text: str
    result: Result = field(compare=False)
    options: list[Any] = field(compare=False)


@lru_cache(maxsize=64)
def _changes(wanted: _Wanted) -> dict[Any, dict[str, Any]]:
    """Remembered, since a slider goes to and fro over the same few plans."""
    values = wanted.drawing.values(wanted.result, wanted.options)
    changes: dict[Any, dict[str, Any]] = {}
    for output, value in zip(wanted.drawing.outputs, values, strict=True):
        if not isinstance(value, NoUpdate):
            changes.setdefault(output.component_id, {})[output.component_property] = _plain(value)
    return changes


def _plain(value: Any) -> Any:
    return value.to_dict() if isinstance(value, Figure) else value


def graph(name: str, figure: Figure | None = None, *, tools: bool = True) -> Component:
    """A Plotly graph that fills its box. Callbacks set its `figure`.

    Unlike `dcc.Graph`, it is labelled before it is drawn, and sends no hover or zoom through Dash.
    """
    config = _TOOLS if tools else {"displayModeBar": False, "doubleClick": False}
    return Scripted("Graph", id=name, figure=figure, config=config | {"showTips": False})


def texts(name: str, first: Mapping[str, str]) -> Component:
    """Fills the empty elements laid out before it. Callbacks set its `texts`, by the elements' ids."""
    return Scripted("Texts", id=name, texts=first)


def _notice(error: TurnbackError) -> Component:
    lines = [html.P(line[:1].upper() + line[1:]) for line in str(error).splitlines()]
    if isinstance(error, NoPlanError):
        heading = html.H3(f"No {error.strategy} plan for these settings")
        return html.Div([heading, *lines], className="no-plan")
    return html.Div(lines)
