"""What all figures share: colours, type, safe text and the time axis.

Backgrounds are transparent and lines translucent, so that one figure suits a light page and a dark one.
assets/css/graph.css recolours the text.
"""

import hashlib
import unicodedata
from collections.abc import Sequence
from typing import Any

from plotly.graph_objects import Figure

from model.core.clock import clock
from model.core.plan import Plan
from model.core.scenario import Scenario

Spec = dict[str, Any]

# All but the last two are from Okabe and Ito's palette for colour-blind readers.
BLUE, ORANGE, GREEN, PINK = "#0072b2", "#e69f00", "#009e73", "#cc79a7"
SKY, RED, VIOLET, SLATE = "#56b4e9", "#d55e00", "#7f56d9", "#66748a"
PALETTE = (BLUE, ORANGE, GREEN, PINK, SKY, RED, VIOLET, SLATE)

INK = "#475467"
RULE = "rgba(120,134,156,0.7)"
FAINT = "rgba(120,134,156,0.38)"
STEM = "rgba(120,134,156,0.3)"
GRID = "rgba(120,134,156,0.17)"
CLEAR = "rgba(0,0,0,0)"
_AREA_FILLS = ("rgba(0,114,178,0.055)", "rgba(230,159,0,0.055)")

# The same as the page's --font: Plotly places labels by measuring them in this one.
FONT = '-apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, Arial, sans-serif'
FONT_SIZE = 11

TIME_STEPS = (10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400)
TIME_LABEL_WIDTH = 60

_UNUSED_TOOLS = ("lasso2d", "select2d", "autoScale2d", "sendChartToCloud")

LOOK: Spec = {
    "template": {},
    "paper_bgcolor": CLEAR,
    "plot_bgcolor": CLEAR,
    "font": {"family": FONT, "size": FONT_SIZE, "color": INK},
    "hoverlabel": {"bgcolor": "#1d2939", "bordercolor": "#1d2939", "font": {"color": "#fff", "size": 12}},
    "modebar": {"bgcolor": CLEAR, "color": RULE, "activecolor": BLUE, "remove": _UNUSED_TOOLS},
}

# Plotly reads tags, entities, `%{...}` templates and `$...$` mathematics in any label.
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "%": "&#37;", "$": "&#36;"})


def escape(text: str) -> str:
    """A user's text, as Plotly must be given it to show it unchanged."""
    return text.translate(_ESCAPES)


def text_width(text: str) -> float:
    """About how many pixels a label takes."""
    return FONT_SIZE * sum(_letter_width(letter) for letter in text)


def _letter_width(letter: str) -> float:
    if unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    return 0.72 if letter.isupper() else 0.3 if letter in " .:/'ijl" else 0.58


def shortened(text: str, width: float) -> str:
    """The text, cut with an ellipsis if it is wider than `width` pixels."""
    if text_width(text) <= width:
        return text
    while text and text_width(f"{text}…") > width:
        text = text[:-1]
    return f"{text.rstrip()}…"


def area_fill(number: int) -> str:
    """Neighbouring areas take two tints in turn."""
    return _AREA_FILLS[number % 2]


def day_span(scenario: Scenario, *plans: Plan) -> tuple[int, int]:
    """The times that a figure spans: the scenario's hours, one more trip, and every service of `plans`.

    Pass the timetable on show, as the train graph does, or the figure may not line up with that graph.
    """
    track, (first, *_, last) = scenario.track, scenario.line.names
    ways = (track.stretch(first, last), track.stretch(last, first))
    start, end = scenario.start, scenario.end + max(way.arrivals[-1] for way in ways if way)
    for services in (plan.services for plan in plans if plan.services):
        start = min(start, min(service.departure for service in services))
        end = max(end, max(service.arrival for service in services))
    margin = (end - start) // 100
    return start - margin, end + margin


def selection_key(plan: Plan, key: str | None = None) -> str:
    """Views with the same key share their selection."""
    return key or plan.strategy or "today"


def time_axis(start: int, end: int, width: float) -> Spec:
    """An axis in seconds after midnight, `width` pixels long. A date axis would wrap 24:10 to 00:10."""
    least = (end - start) * TIME_LABEL_WIDTH / width
    step = next((step for step in TIME_STEPS if step >= least), TIME_STEPS[-1])
    ticks = [tick for tick in range(0, end + 1, step) if tick >= start]
    return {
        "type": "linear",
        # A stated range would undo the user's zoom whenever the hours of service change.
        "autorange": True,
        "autorangeoptions": {"minallowed": start, "maxallowed": end},
        "tickmode": "array",
        "tickvals": ticks,
        "ticktext": [clock(tick) for tick in ticks],
        "tickangle": 0,
        "ticks": "outside",
        "ticklen": 4,
        "tickcolor": RULE,
        "gridcolor": GRID,
        "zeroline": False,
    }


def revision(scenario: Scenario) -> str:
    """Zoom and selection last for as long as this stays the same."""
    return hashlib.sha256(repr((scenario.name, scenario.line.names)).encode()).hexdigest()[:12]


def figure(scenario: Scenario, traces: Sequence[Spec], layout: Spec, meta: Spec | None = None) -> Figure:
    """A figure with time across. `meta` is for assets/js/graph/, which adopt any figure so marked."""
    shared = LOOK | {
        "uirevision": revision(scenario),
        "meta": {"time": {"steps": TIME_STEPS, "labelWidth": TIME_LABEL_WIDTH}, **(meta or {})},
    }
    # Validating takes longer than all the rest; the tests do it instead.
    return Figure({"data": list(traces), "layout": shared | layout}, _validate=False)
