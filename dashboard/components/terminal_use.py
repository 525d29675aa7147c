"""How much of each terminal and depot a plan uses, and the empty moves that it needs overnight."""

from dash import html
from dash.development.base_component import Component

from dashboard.reporting.solved import Solved
from dashboard.reporting.wording import TERMINAL_HEADINGS, overnight, terminal_figures


def summary(solved: Solved) -> list[Component]:
    head = html.Tr([html.Th(heading, scope="col") for heading in ("Terminal", *TERMINAL_HEADINGS)])
    rows = [_row(solved, terminal) for terminal in _terminals(solved)]
    table = html.Table([html.Thead(head), html.Tbody(rows)], className="figures")
    return [table, html.P(overnight(solved.measures.overnight_moves), className="hint")]


def _terminals(solved: Solved) -> list[str]:
    """The scenario's, and any other station at which this timetable turns or stables trains."""
    used = solved.measures.most_standing | solved.measures.closing_stock
    return [name for name in solved.scenario.track.names if name in used]


def _row(solved: Solved, terminal: str) -> Component:
    figures = terminal_figures(solved.scenario, solved.measures, terminal)
    return html.Tr([html.Th(terminal, scope="row", title=terminal), *map(html.Td, figures)])
