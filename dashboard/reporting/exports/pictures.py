"""The train graph as one picture, SVG or PNG. Any browser can make either from its figure."""

import base64
import re

from plotly.graph_objects import Figure

from dashboard.reporting.exports import browser, captions, marks
from dashboard.reporting.exports.pages import page
from dashboard.reporting.figures import theme
from dashboard.reporting.figures.train_graph import train_graph
from dashboard.reporting.solved import Solved

WIDTH, LEAST_HEIGHT = 1600, 820
HEADING, KEY_HEIGHT, BORDER = 52, 18, 16
# On average, which leaves room to name the stations that lie close together.
STATION_HEIGHT = 32
TITLE_SIZE = 18


def picture(solved: Solved) -> Figure:
    """The whole day on white, under its title and headline figures."""
    height = max(LEAST_HEIGHT, STATION_HEIGHT * len(solved.scenario.track.names))
    graph = train_graph(solved.scenario, solved.plan, width=WIDTH - 2 * BORDER, height=height)
    spec = marks.marked(graph, solved).to_dict()
    layout = spec["layout"]
    # The lines between intervals rise above the graph by a share of its height.
    top = HEADING + height // 25 + (KEY_HEIGHT if captions.marks_key(solved) else 0)
    for side, room in {"t": top, "l": BORDER, "r": BORDER}.items():
        layout["margin"][side] += room
    layout |= {"width": WIDTH, "height": height + top, "paper_bgcolor": "#fff", "title": _heading(solved)}
    return Figure(spec, _validate=False)


def svg(solved: Solved) -> bytes:
    return _drawn(picture(solved), "svg")


def png(solved: Solved) -> bytes:
    return _drawn(picture(solved), "png")


def _heading(solved: Solved) -> theme.Spec:
    title = theme.shortened(captions.title(solved), 0.85 * WIDTH * theme.FONT_SIZE / TITLE_SIZE)
    figures = "\u2003".join(f"{label} <b>{value}</b>" for label, value in captions.headlines(solved).items())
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
