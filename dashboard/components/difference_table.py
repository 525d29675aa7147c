"""The table of a comparison's differences, for the Compare screen and the slides."""

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from dashboard.reporting.comparing.comparison import Comparison
from dashboard.reporting.comparing.differences import Difference
from dashboard.reporting.comparing.tables import Table


def difference_table(comparison: Comparison, *, parts: bool = True) -> list[Component]:
    """Its head and body. Without `parts`, only the main figures."""
    rows = [difference_row(row) for row in comparison.differences if parts or not row.part]
    return [_head((comparison.left.label, comparison.right.label, "Difference")), html.Tbody(rows)]


def three_way_table(table: Table, *, parts: bool = True) -> list[Component]:
    """Likewise for an incident's three timetables. An indented row is part of the one above."""
    rows = (
        Difference(name.strip(), planned, waiting, recovered, part=name.startswith(" "))
        for name, planned, waiting, recovered in table.rows
        if parts or not name.startswith(" ")
    )
    return [_head(table.headings[1:]), html.Tbody(list(map(difference_row, rows)), className="what-if-rows")]


def _head(titles: Sequence[str]) -> Component:
    cells = (html.Th(html.Span(each), scope="col", title=each) for each in titles)
    return html.Thead(html.Tr([html.Td(), *cells]))


def difference_row(row: Difference) -> Component:
    cells = [html.Th(row.label, scope="row"), *map(html.Td, (row.left, row.right, row.change))]
    return html.Tr(cells, className="part" if row.part else None)
