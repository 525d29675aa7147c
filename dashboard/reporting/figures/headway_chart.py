"""Actual against target headways, in both areas of one direction."""

from collections.abc import Sequence

from plotly.graph_objects import Figure

from dashboard.reporting.figures import linked, theme
from dashboard.reporting.figures.linked import Mark
from dashboard.reporting.figures.theme import Spec
from model.core.clock import clock, duration
from model.core.fields import AREAS, Direction
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.headways import Headway, headways

_COLOURS = {1: theme.RED, 2: theme.BLUE}
_MARKERS = {1: {"symbol": "diamond-open", "size": 6.5}, 2: {"symbol": "circle", "size": 4.5}}
_STEPS = (30, 60, 120, 300, 600, 1800, 3600)


def headway_chart(scenario: Scenario, plan: Plan, direction: Direction) -> Figure:
    """Each headway stands at the line time of the service that it follows."""
    gaps = {area: headways(scenario, plan, direction, area) for area in AREAS}
    traces = [trace(area, gaps[area]) for area in AREAS for trace in (_actual, _target)]
    top = max((max(gap.actual, gap.target or 0) for area in AREAS for gap in gaps[area]), default=60)
    ticks = {seconds: duration(seconds) for seconds in linked.round_values(top, _STEPS)}
    layout: Spec = linked.aligned(scenario) | {
        "yaxis": linked.value_axis("Headway (min:s)", top, ticks),
        "hovermode": False,
    }
    layout["legend"] |= {"itemclick": False, "itemdoubleclick": False}
    marks = [_mark(area, gap) for area in AREAS for gap in gaps[area]]
    return theme.figure(scenario, traces, layout, linked.marks_meta(scenario, plan, marks))


def _actual(area: int, gaps: Sequence[Headway]) -> Spec:
    return {
        "type": "scatter",
        "name": f"Area {area} actual",
        "x": [gap.time for gap in gaps],
        "y": [gap.actual for gap in gaps],
        "mode": "markers",
        "marker": _MARKERS[area] | {"color": _COLOURS[area]},
    }


def _target(area: int, gaps: Sequence[Headway]) -> Spec:
    return {
        "type": "scatter",
        "name": f"Area {area} target",
        "x": [time for gap in gaps for time in (gap.time, gap.time + gap.actual)],
        "y": [gap.target for gap in gaps for _ in range(2)],
        "mode": "lines",
        "line": {"color": _COLOURS[area], "width": 1, "dash": "4px,2px" if area == 1 else "solid"},
    }


def _mark(area: int, gap: Headway) -> Mark:
    service, error = gap.service, gap.actual - (gap.target or 0)
    off = f"{duration(abs(error))} {'over' if error > 0 else 'under'}" if error else "on"
    lines = [
        f"After {service.id} · chain {service.chain}",
        f"Area {area}: {duration(gap.actual)}, {off} its target of {duration(gap.target or 0)}",
        f"{service.id} leaves {service.origin} at {clock(service.departure)}",
    ]
    return Mark("dot", [(gap.time, gap.actual)] * 2, lines, service.chain, service.id)
