"""The train graph as a PDF: the whole day, then a few hours to a page, then any conflicts."""

import math

from plotly.graph_objects import Figure

from dashboard.reporting.exports import browser, captions, marks
from dashboard.reporting.exports.close_up import between_times
from dashboard.reporting.exports.pages import page
from dashboard.reporting.figures.station_labels import StationLabel
from dashboard.reporting.figures.train_graph import train_graph
from dashboard.reporting.figures.train_sheet import station_axis
from dashboard.reporting.solved import Solved
from model.core.clock import HOUR, clock

# The graph's pixels on landscape A4. The page prints on US Letter too, a little smaller.
WIDTH, HEIGHT = 1040, 640
# What the line that states conflicts takes of that.
STATEMENT_HEIGHT = 24
STATION_TYPE, LABEL_TYPE = 8, 6.5
LONGEST_PAGE = 3 * HOUR
ROUND_TIME = 15 * 60
# Each page shows this share of its span on either side too, so that a service can be followed overleaf.
OVERLAP = 0.02


def pdf(solved: Solved) -> bytes:
    scenario, plan = solved.scenario, solved.plan
    height = HEIGHT - STATEMENT_HEIGHT * bool(solved.conflicts)
    graph = marks.marked(train_graph(scenario, plan, width=WIDTH, height=height), solved)
    whole = _in_small_type(graph, height)
    spans = page_spans(
        min(service.departure for service in plan.services), max(service.arrival for service in plan.services)
    )
    close_ups = {f"{clock(start)}–{clock(end)}": _close_up(whole, start, end) for start, end in spans}
    html = page(
        "printout.html",
        title=captions.title(solved),
        headlines=captions.headlines(solved),
        sheets={"All services": whole} | (close_ups if len(spans) > 1 else {}),
        statement=solved.conflict_statement,
        marks_key=captions.marks_key(solved),
        conflicts=captions.conflict_table(solved),
        label_type=LABEL_TYPE,
        size={"width": WIDTH, "height": height},
    )
    return browser.printed(html)


def page_spans(start: int, end: int) -> list[tuple[int, int]]:
    """The fewest equal spans, at round times, that cover the day."""
    start -= start % ROUND_TIME
    end = max(end, start + 1)
    pages = math.ceil((end - start) / LONGEST_PAGE)
    length = math.ceil((end - start) / pages / ROUND_TIME) * ROUND_TIME
    return [(first, first + length) for first in range(start, end, length)]


def _in_small_type(graph: Figure, height: int) -> Figure:
    """Paper has no hover, but is legible at a size that names more of the stations."""
    spec = graph.to_dict()
    layout = spec["layout"]
    bottom, top = layout["yaxis"]["range"]
    gap = STATION_TYPE * (bottom - top) / (height - layout["margin"]["t"] - layout["margin"]["b"])
    stations = [StationLabel(**label) for label in layout["meta"]["labels"]["stations"]]
    layout["yaxis"] = station_axis(stations, gap) | {"tickfont": {"size": STATION_TYPE}}
    return Figure(spec, _validate=False)


def _close_up(whole: Figure, start: int, end: int) -> Figure:
    spare = round(OVERLAP * (end - start))
    return between_times(whole, start - spare, end + spare, WIDTH)
