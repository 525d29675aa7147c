"""The Compare screen: any two plans side by side, with a verdict."""

from typing import Any

from dash import Dash, Output, html, no_update
from dash.development.base_component import Component

from dashboard.components import panels
from dashboard.components.difference_table import difference_table, three_way_table
from dashboard.components.panels import Panel
from dashboard.components.views import View
from dashboard.pages.compare import delay_test, picture_tabs, sides, table_tabs
from dashboard.reporting.wording import no_comparison
from dashboard.state.compared_sides import NoSecondSideError, comparison_of, what_if_between
from dashboard.state.result import Result
from model.validation.errors import InfeasibleError, TurnbackError

VERDICT = View("verdict")
TABLE = View("differences")
TABS = (*picture_tabs.TABS, *table_tabs.TABS)


def _layout() -> Component:
    table = TABLE.frame(
        html.Table(id="differences", className="figures"),
        html.Div([delay_test.layout(), html.P(id="differences-key", className="hint")]),
    )
    named: dict[str, Any] = {"aria-label": "Differences"}
    return html.Div(
        [
            html.Section(
                [sides.layout(), VERDICT.frame(html.P(id="verdict", className="verdict"))],
                className="card compare-head",
            ),
            html.Section(
                panels.switch("pictures", TABS, panels.labels(TABS), *panels.bodies(TABS)), className="card"
            ),
            html.Section(table, className="card compare-table", tabIndex=0, **named),
        ],
        className="compare-screen",
    )


def _draw_verdict(result: Result, left: str, right: str, _saved: Any) -> list[str]:
    overlaid = picture_tabs.drawn_behind(result, left, right) is not None
    return [_verdict(result, left, right), str(overlaid).lower()]


def _verdict(result: Result, left: str, right: str) -> str:
    try:
        if what_if := what_if_between(result, left, right):
            return what_if.sentence
        return comparison_of(result, left, right).verdict
    except NoSecondSideError as error:
        return " ".join(str(error).splitlines())
    except InfeasibleError:
        return no_comparison(list(result.feasible))
    except TurnbackError as error:
        return f"There is nothing to compare: {str(error).splitlines()[0]}"


def _draw_table(result: Result, left: str, right: str, _saved: Any) -> list[Any]:
    if what_if := what_if_between(result, left, right):
        table = what_if.table
        return [three_way_table(table), no_update, table.note]
    try:
        comparison = comparison_of(result, left, right)
    except TurnbackError:
        raise TurnbackError("The differences appear here once both sides have a plan.") from None
    awaited, drawing = delay_test.awaited_rows()
    return [[*difference_table(comparison), awaited], drawing, comparison.note]


def _register(app: Dash) -> None:
    sides.register(app)
    delay_test.register(app)
    outputs = [Output("verdict", "children"), Output(picture_tabs.STACK, "data-overlaid")]
    VERDICT.connect(app, _draw_verdict, outputs, sides.INPUTS)
    outputs = [
        Output("differences", "children"),
        Output("differences", "data-drawing"),
        Output("differences-key", "children"),
    ]
    TABLE.connect(app, _draw_table, outputs, sides.INPUTS)
    panels.register(app, "pictures", TABS)


SCREEN = Panel("compare", "Compare", _layout, _register)
