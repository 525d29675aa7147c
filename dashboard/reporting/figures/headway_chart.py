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
# With more areas than these, the legend names each just once, or none, so that it keeps to one row.
MAX_AREAS_IN_FULL, MAX_AREAS_IN_LEGEND = 2, 12
_LEGEND_WIDTH, _SAMPLE_WIDTH = 700, 42
# The scale leaves out a headway that is above both this many seconds and twice the usual longest.
_ALWAYS_TO_SCALE = 1800
_ABOVE_SCALE = 1.06


def headway_chart(scenario: Scenario, plan: Plan, direction: Direction) -> Figure:
    """Each headway stands at the time when the service that it follows enters the area.

    A rare long gap, such as a night, is marked above the scale: it would flatten all the others.
    """
    areas = scenario.track.areas
    gaps = {area: headways(scenario, plan, direction, area.number) for area in areas}
    every = [gap for each in gaps.values() for gap in each]
    top, brief = _top(every), len(areas) > MAX_AREAS_IN_FULL
    traces = []
    for (area, each), name in zip(gaps.items(), _brief_names(areas), strict=True):
        actual, target = _actual(area, each, top), _target(area, each)
        if brief:
            actual["name"], target["showlegend"] = name, False
        traces += [actual, target]
    ticks: dict[float, str] = {seconds: duration(seconds) for seconds in linked.round_values(top, _STEPS)}
    if any(gap.actual > top for gap in every):
        ticks = {at: text for at, text in ticks.items() if at < 0.92 * top} | {_ABOVE_SCALE * top: "Longer"}
    layout: Spec = linked.aligned(scenario, plan) | {
        "yaxis": linked.value_axis("Headway (min:s)", top, ticks),
        "hovermode": False,
        "showlegend": len(areas) <= MAX_AREAS_IN_LEGEND,
    }
    layout["legend"] |= {"itemclick": False, "itemdoubleclick": False}
    if brief:
        layout["legend"]["title"] = {"text": "Lines are targets", "font": {"size": theme.FONT_SIZE}}
    marks = [_mark(area, gap, top) for area, each in gaps.items() for gap in each]
    return theme.figure(scenario, traces, layout, linked.marks_meta(scenario, plan, marks))


def _top(gaps: Sequence[Headway]) -> int:
    """The longest headway or target that is drawn to scale."""
    values = sorted(
        [max(gap.actual, gap.target) for gap in gaps if gap.target] or [gap.actual for gap in gaps]
    )
    if not any(values):
        return 60
    limit = max(_ALWAYS_TO_SCALE, 2 * values[len(values) * 9 // 10])
    return max(60, *(value for value in values if value <= limit))


def _brief_names(areas: Sequence[TrackArea]) -> list[str]:
    """Their names if all fit, or else their numbers, as on the train graph."""
    room = _LEGEND_WIDTH - _SAMPLE_WIDTH * len(areas)
    for names in ([area.name for area in areas], [f"Area {area.number}" for area in areas]):
        if theme.text_width("".join(names)) < room:
            return list(map(theme.escape, names))
    return [str(area.number) for area in areas]


def _height(gap: Headway, top: int) -> float:
    return gap.actual if gap.actual <= top else _ABOVE_SCALE * top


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
