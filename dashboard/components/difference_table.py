"""The table of a comparison's differences, for the Compare screen and the slides."""

from dash import html
from dash.development.base_component import Component

from dashboard.reporting.comparing.comparison import Comparison
from dashboard.reporting.comparing.differences import Difference


def difference_table(comparison: Comparison, *, parts: bool = True) -> list[Component]:
    """Its head and body. Without `parts`, only the main figures."""
    titles = (comparison.left.label, comparison.right.label, "Difference")
    head = html.Tr([html.Td(), *(html.Th(html.Span(each), scope="col", title=each) for each in titles)])
    rows = [difference_row(row) for row in comparison.differences if parts or not row.part]
    return [html.Thead(head), html.Tbody(rows)]


def difference_row(row: Difference) -> Component:
    cells = [html.Th(row.label, scope="row"), *map(html.Td, (row.left, row.right, row.change))]
    return html.Tr(cells, className="part" if row.part else None)
