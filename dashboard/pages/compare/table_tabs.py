"""The Compare screen's tabs of figures: each terminal's turnarounds, and the services that changed."""

from collections.abc import Callable
from typing import Any

from dash import Dash, Output, html
from dash.development.base_component import Component

from dashboard.compat import Scripted
from dashboard.components.panels import Panel
from dashboard.components.views import View
from dashboard.pages.compare.sides import INPUTS
from dashboard.reporting.comparing.comparison import Comparison
from dashboard.reporting.comparing.tables import Table
from dashboard.state.compared_sides import comparison_of
from dashboard.state.result import Result
from model.validation.errors import TurnbackError


def _tab(name: str, label: str, table_of: Callable[[Comparison], Table]) -> Panel:
    view = View(name)

    def layout() -> Component:
        named: dict[str, Any] = {"aria-label": label}
        holder = html.Div(
            Scripted("TextTable", id=f"{name}-table", table=None), className="listing", tabIndex=0, **named
        )
        return view.frame(html.P(id=f"{name}-note", className="hint tab-note"), holder)

    def draw(result: Result, left: str, right: str, _saved: Any) -> list[Any]:
        headings, rows, note = table_of(comparison_of(result, left, right))
        return [note, {"headings": headings, "rows": rows}]

    def register(app: Dash) -> None:
        view.connect(
            app, draw, [Output(f"{name}-note", "children"), Output(f"{name}-table", "table")], INPUTS
        )

    return Panel(name, label, layout, register)


def _turnarounds(comparison: Comparison) -> Table:
    if comparison.turnaround_table is None:
        raise TurnbackError("The two sides have no turnarounds on one line to set side by side.")
    return comparison.turnaround_table


def _changes(comparison: Comparison) -> Table:
    if not comparison.changes:
        raise TurnbackError("Both sides run the same services at the same times.")
    return comparison.change_table


TABS = (_tab("both-turnarounds", "Turnarounds", _turnarounds), _tab("changes", "Changes", _changes))
