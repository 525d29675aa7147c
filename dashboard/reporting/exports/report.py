"""A comparison, or one timetable alone, as one HTML file that opens offline."""

from collections.abc import Iterator, Sequence
from functools import partial

from plotly.graph_objects import Figure

from dashboard.reporting.comparing.comparison import Comparison, Side
from dashboard.reporting.comparing.coverage import share_areas
from dashboard.reporting.comparing.curves_chart import curves_chart
from dashboard.reporting.comparing.what_if import WhatIf
from dashboard.reporting.exports import captions
from dashboard.reporting.exports.pages import page
from dashboard.reporting.figures.incident_marks import on_the_incident
from dashboard.reporting.figures.load_overlay import LoadOverlay, shared_stations
from dashboard.reporting.figures.peak_view import on_the_peak
from dashboard.reporting.wording import delay_test, quality
from model.evaluate.delays import DelayTest

# Fixed, so that the graphs print as they look: Plotly does not redraw for paper.
WIDTH, GRAPH_HEIGHT = 1000, 620


def html(*sides: Side, delays: DelayTest | None = None, what_if: WhatIf | None = None) -> bytes:
    """Given the `what_if` that the sides belong to, its sentence and table replace the usual ones."""
    delays = delays or DelayTest()
    comparison = Comparison(*sides) if len(sides) > 1 else None
    span, behind = (comparison.span, comparison.behind) if comparison else (None, None)
    return page(
        "report.html",
        title=" and ".join(dict.fromkeys(side.scenario.name for side in sides)),
        sides=sides,
        comparison=comparison,
        what_if=what_if,
        differences=comparison and not what_if and [*comparison.differences, *comparison.delay_rows(delays)],
        delay_test=delay_test(delays),
        graphs=[
            _opened(side.graph(WIDTH, GRAPH_HEIGHT, key, span, faint), sides, what_if)
            for side, key, faint in zip(sides, ("left", "right"), (behind, None), strict=False)
        ],
        curves=comparison and _curves(comparison),
        loads=dict(_load_charts(sides)),
        zoned=any(side.scenario.has_zone for side in sides),
        estimated=any(side.estimated for side in sides),
        size={"width": WIDTH, "height": GRAPH_HEIGHT},
        headlines=partial(captions.headlines, deviation=share_areas(sides[0], sides[-1])),
        quality=quality,
        conflict_table=captions.conflict_table,
    ).encode()


def _opened(graph: Figure, sides: Sequence[Side], what_if: WhatIf | None) -> Figure:
    if what_if:
        return on_the_incident(graph, what_if.planned.scenario.track, what_if.incident)
    return on_the_peak(graph, [each.solved.plan for each in sides])


def _curves(comparison: Comparison) -> Figure | None:
    """A side with no curve is one point beside the other's, if its deviation means the same."""
    if not any(side.curve for side in comparison.sides):
        return None
    return curves_chart([side for side in comparison.sides if side.curve or share_areas(*comparison.sides)])


def _load_charts(sides: Sequence[Side]) -> Iterator[tuple[str, Figure]]:
    """Two captioned charts, of the sides that have demand and share a line with the first."""
    loaded = [side for side in sides if side.passengers]
    if not loaded:
        return
    overlay = LoadOverlay(
        {side.label: side.solved for side in loaded if shared_stations(loaded[0].solved, side.solved)}
    )
    for place in overlay.places():
        yield " · ".join(filter(None, overlay.title(place))), overlay.chart(place, WIDTH)
