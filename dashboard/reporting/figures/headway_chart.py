"""Actual against target headways, in every area of one direction."""

from collections.abc import Sequence

from plotly.graph_objects import Figure

from dashboard.reporting.figures import linked, theme
from dashboard.reporting.figures.linked import Mark
from dashboard.reporting.figures.theme import Spec
from model.core.clock import clock, duration
from model.core.fields import Direction
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.core.track import TrackArea
from model.evaluate.headways import Headway, headways

_COLOURS = (theme.RED, theme.BLUE, theme.GREEN, theme.VIOLET, theme.ORANGE, theme.SKY, theme.PINK)
_MARKERS = (
    {"symbol": "diamond-open", "size": 6.5},
    {"symbol": "circle", "size": 4.5},
    {"symbol": "triangle-up-open", "size": 6},
    {"symbol": "square-open", "size": 5},
    {"symbol": "x", "size": 5},
)
_STEPS = (30, 60, 120, 300, 600, 1800, 3600)
# With more areas than this, the legend names each just once, so that it keeps to one row.
MAX_AREAS_IN_FULL = 2
_LEGEND_WIDTH, _SAMPLE_WIDTH = 830, 45


def headway_chart(scenario: Scenario, plan: Plan, direction: Direction) -> Figure:
    """Each headway stands at the time when the service that it follows enters the area.

    A gap with no target, such as a night, may lie above the chart: it would flatten all the others.
    """
    areas = scenario.track.areas
    gaps = {area: headways(scenario, plan, direction, area.number) for area in areas}
    every = [gap for each in gaps.values() for gap in each]
    top = max(
        [max(gap.actual, gap.target) for gap in every if gap.target] or [gap.actual for gap in every],
        default=0,
    )
    top = top or 60
    traces = []
    for area, each in gaps.items():
        actual, target = _actual(area, each, top), _target(area, each)
        if len(areas) > MAX_AREAS_IN_FULL:
            actual["name"], target["showlegend"] = _brief_name(area, len(areas)), False
        traces += [actual, target]
    ticks = {seconds: duration(seconds) for seconds in linked.round_values(top, _STEPS)}
    layout: Spec = linked.aligned(scenario, plan) | {
        "yaxis": linked.value_axis("Headway (min:s)", top, ticks),
        "hovermode": False,
    }
    layout["legend"] |= {"itemclick": False, "itemdoubleclick": False}
    if len(areas) > MAX_AREAS_IN_FULL:
        layout["legend"] |= {"title": {"text": "Actual (lines are targets):"}}
    marks = [_mark(area, gap, top) for area, each in gaps.items() for gap in each]
    return theme.figure(scenario, traces, layout, linked.marks_meta(scenario, plan, marks))


def _brief_name(area: TrackArea, areas: int) -> str:
    fits = theme.text_width(area.name) < (_LEGEND_WIDTH - 150) / areas - _SAMPLE_WIDTH
    return theme.escape(area.name) if fits else str(area.number)


def _height(gap: Headway, top: int) -> float:
    return gap.actual if gap.actual <= top else 1.07 * top


def _colour(area: TrackArea) -> str:
    return _COLOURS[(area.number - 1) % len(_COLOURS)]


def _actual(area: TrackArea, gaps: Sequence[Headway], top: int) -> Spec:
    return {
        "type": "scatter",
        "name": f"{theme.escape(theme.shortened(area.name, 120))} actual",
        "x": [gap.time for gap in gaps],
        "y": [_height(gap, top) for gap in gaps],
        "mode": "markers",
        "marker": _MARKERS[(area.number - 1) % len(_MARKERS)] | {"color": _colour(area)},
    }


def _target(area: TrackArea, gaps: Sequence[Headway]) -> Spec:
    """The line breaks at a gap that has no target."""
    return {
        "type": "scatter",
        "name": f"{theme.escape(theme.shortened(area.name, 120))} target",
        "x": [time for gap in gaps for time in (gap.time, gap.time + gap.actual)],
        "y": [gap.target for gap in gaps for _ in range(2)],
        "mode": "lines",
        "line": {"color": _colour(area), "width": 1, "dash": "4px,2px" if area.number % 2 else "solid"},
    }


def _mark(area: TrackArea, gap: Headway, top: int) -> Mark:
    service, against = gap.service, "with no target"
    if gap.target:
        off = f"{duration(gap.error)} {'over' if gap.actual > gap.target else 'under'}" if gap.error else "on"
        against = f"{off} its target of {duration(gap.target)}"
    lines = [
        f"After {service.id} · chain {service.chain}",
        f"{area.name}: {duration(gap.actual)}, {against}",
        f"{service.id} leaves {service.origin} at {clock(service.departure)}",
    ]
    return Mark("dot", [(gap.time, _height(gap, top))] * 2, lines, service.chain, service.id)
