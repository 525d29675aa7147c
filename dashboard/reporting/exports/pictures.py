"""The train graph as one picture, SVG or PNG. Any browser can make either from its figure."""

import base64
import re
from contextlib import suppress
from typing import Annotated

from plotly.graph_objects import Figure
from pydantic import Field

from dashboard.reporting.exports import browser, captions, close_up, marks
from dashboard.reporting.exports.pages import page
from dashboard.reporting.figures import theme
from dashboard.reporting.figures.train_graph import following, train_graph
from dashboard.reporting.solved import Solved
from model.core.clock import HOUR, clock
from model.evaluate.roster import train_numbers
from model.validation.errors import InputError
from model.validation.records import Frozen

WIDTH, LEAST_HEIGHT = 1600, 820
HEADING, KEY_HEIGHT, BORDER = 52, 18, 16
# On average, which leaves room to name the stations that lie close together.
STATION_HEIGHT = 32
TITLE_SIZE = 18
# Far outside any timetable. It bounds the work of labelling an axis.
MAX_TIME = 1000 * HOUR

_Time = Annotated[int, Field(ge=-MAX_TIME, le=MAX_TIME)]


class GraphView(Frozen):
    """How a train graph on the page is zoomed and coloured. By default: all of it, a colour to each chain.

    `followed` has a service of the train that is lit, under its timetable's `theme.selection_key`.
    """

    times: tuple[_Time, _Time] | None = None
    levels: tuple[float, float] | None = None
    by_load: bool = False
    followed: dict[str, str] = Field(default_factory=dict)


def picture(solved: Solved, view: GraphView | None = None) -> Figure:
    """The graph on white, under its title, its hours and the whole day's headline figures."""
    height = max(LEAST_HEIGHT, STATION_HEIGHT * len(solved.scenario.track.names))
    graph, caption = _as_viewed(solved, view or GraphView(), WIDTH - 2 * BORDER, height)
    spec = marks.marked(graph, solved).to_dict()
    layout = spec["layout"]
    # The lines between intervals rise above the graph by a share of its height.
    top = HEADING + KEY_HEIGHT + height // 25 + (KEY_HEIGHT if captions.marks_key(solved) else 0)
    for side, room in {"t": top, "l": BORDER, "r": BORDER}.items():
        layout["margin"][side] += room
    layout |= {
        "width": WIDTH,
        "height": height + top,
        "paper_bgcolor": "#fff",
        "title": _heading(solved, caption),
    }
    return Figure(spec, _validate=False)


def svg(solved: Solved) -> bytes:
    return _drawn(picture(solved), "svg")


def png(solved: Solved) -> bytes:
    return _drawn(picture(solved), "png")


def _as_viewed(solved: Solved, view: GraphView, width: int, height: int) -> tuple[Figure, str]:
    """The graph, and a caption that says what it shows."""
    scenario, plan = solved.scenario, solved.plan
    loads = None
    # With no demand, the page too keeps the chains' colours.
    with suppress(InputError):
        loads = solved.loads if view.by_load else None
    estimated = bool(loads) and solved.demand.estimated
    graph = train_graph(scenario, plan, width=width, height=height, loads=loads, estimated=estimated)
    if view.times and view.times[0] < view.times[1]:
        graph = close_up.between_times(graph, *view.times, width)
        caption = [f"Shows {_hours(*view.times)}; the figures above are for the whole day."]
    else:
        starts = [scenario.start] if not plan.services else [each.departure for each in plan.services]
        end = max((each.arrival for each in plan.services), default=scenario.end)
        caption = [f"Shows the whole day, {_hours(min(starts), end)}."]
    if view.levels and view.levels[0] < view.levels[1]:
        graph = close_up.between_levels(graph, *view.levels, height)
        caption.append("Part of the line only.")
    followed = view.followed.get(theme.selection_key(plan))
    if service := next((each for each in plan.services if each.id == followed), None):
        graph = following(graph, scenario, plan, service.chain)
        train = train_numbers(scenario, plan)[service.id]
        caption.append(f"Train {train} (chain {service.chain}) is in bold.")
    return graph, " ".join(caption)


def _hours(start: int, end: int) -> str:
    """Rounded outwards to whole minutes."""
    return f"{clock(max(0, start) // 60 * 60)}–{clock(-(-max(0, end) // 60) * 60)}"


def _heading(solved: Solved, caption: str) -> theme.Spec:
    title = theme.shortened(captions.title(solved), 0.85 * WIDTH * theme.FONT_SIZE / TITLE_SIZE)
    figures = "\u2003".join(f"{label} <b>{value}</b>" for label, value in captions.headlines(solved).items())
    figures += f"<br>{caption}"
    if key := captions.marks_key(solved):
        alarm = f'<b><span style="color:{marks.ALARM}">{solved.conflict_statement}</span></b> '
        figures += f"<br>{alarm if solved.conflicts else ''}{key}"
    corner = {"x": 0, "xanchor": "left", "y": 1, "yanchor": "top", "pad": {"l": BORDER, "t": BORDER}}
    return corner | {
        "text": f"<b>{theme.escape(title)}</b>",
        "font": {"size": TITLE_SIZE},
        "subtitle": {"text": figures, "font": {"size": 13}},
    }


def _drawn(figure: Figure, kind: str) -> bytes:
    html = browser.drawn(page("picture.html", figure=figure, kind=kind))
    found = re.search(rb'<body data-picture="data:[^,"]*,([^"]+)"', html)
    if not found:
        raise browser.failure("it made no picture")
    return base64.b64decode(found[1])
