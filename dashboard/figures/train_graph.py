"""The train graph: time across, stations down, a line for each service and a colour for each chain.

A browser draws a few long traces far faster than many short ones, so all lines of one colour and kind
share a trace, with gaps between them. Hover and selection are left to assets/graph-chains.js, which
finds a service anywhere along its line from the outline in `layout.meta`.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike
from plotly.graph_objects import Figure

from dashboard.figures import theme, train_paths
from dashboard.figures.chain_colours import chain_colours
from dashboard.figures.load_colours import load_key, load_lines
from dashboard.figures.theme import Spec
from dashboard.figures.train_paths import Course, DepotMove, Link
from dashboard.figures.train_sheet import sheet
from model.fields import DIRECTIONS, Direction
from model.passengers.loads import Loads
from model.plan import Plan
from model.scenario import Scenario
from model.timetable import Slot, running_order

Courses = Mapping[tuple[Direction, bool], Course]

MARKS = ("⊓ Turnaround", "● Pull-out", "□ Pull-in")
KEY = ("A colour to each chain", "— Full-length", "- - Short", *MARKS)
# Lines are thinner where services average fewer pixels apart than this, so that the peaks do not clot.
CROWDED = 4


def train_graph(
    scenario: Scenario,
    plan: Plan,
    *,
    width: int = 1050,
    height: int = 480,
    key: str | None = None,
    loads: Loads | None = None,
    estimated: bool = False,
) -> Figure:
    """The figure fills whatever holds it; its labels are spaced for `width` by `height` pixels.

    Given `loads`, colours show how full the trains are. `estimated` says so of their demand.
    Views with the same `key` share their selection; by default it is the plan's strategy.
    """
    line = scenario.line
    orders = [running_order(line, plan.services, direction) for direction in DIRECTIONS]
    slots = [slot for order in orders for slot in order]
    colours = chain_colours(orders)
    if loads:
        colours = dict.fromkeys(colours, theme.SLATE)
    courses = {
        (direction, short): train_paths.course(line, direction, short=short)
        for direction in DIRECTIONS
        for short in (False, True)
    }
    links, moves = train_paths.links(line, plan), train_paths.depot_moves(line, plan)
    weight = 0.8 if 2 * width / len(slots) < CROWDED else 1.05
    traces = [
        *_link_traces(links, moves, colours),
        *(_load_traces(scenario, loads) if loads else _service_traces(slots, courses, colours, weight)),
        *_mark_traces(moves, colours),
    ]
    layout, labels = sheet(scenario, width, height)
    outline = _outline(scenario, slots, courses, colours) | {
        "plan": key or plan.strategy,
        "links": [list(link) for link in links],
        "moves": [list(move) for move in moves],
    }
    legend = _key([*load_key(estimated=estimated), *MARKS] if loads else KEY)
    layout |= {"hovermode": False, "showlegend": False, "annotations": [*layout["annotations"], legend]}
    return theme.figure(scenario, traces, layout, {"labels": labels, "chains": outline})


def _service_traces(
    slots: Sequence[Slot], courses: Courses, colours: Mapping[int, str], weight: float
) -> Iterator[Spec]:
    corners = {
        kind: (np.append(course.times, np.nan), np.append(course.levels, np.nan))
        for kind, course in courses.items()
    }
    groups = defaultdict(list)
    for service, line_time, short in slots:
        times, levels = corners[service.direction, short]
        groups[short, colours[service.chain]].append((line_time + times, levels))
    for (short, colour), paths in sorted(groups.items()):
        times, levels = (np.concatenate(part) for part in zip(*paths, strict=True))
        style: Spec = {"width": 0.8 * weight, "dash": "6px,2px"} if short else {"width": weight}
        name = "Short" if short else "Full-length"
        yield _trace(name, times, levels) | {"mode": "lines", "line": style | {"color": colour}}


def _load_traces(scenario: Scenario, loads: Loads) -> Iterator[Spec]:
    for name, colour, points in load_lines(scenario.line, loads):
        yield _trace(name, *points.T) | {"mode": "lines", "line": {"width": 1.1, "color": colour}}


def _link_traces(
    links: Sequence[Link], moves: Sequence[DepotMove], colours: Mapping[int, str]
) -> Iterator[Spec]:
    """The turnarounds, and the stems that join depot marks to their services."""
    gap = (np.nan, np.nan)
    groups: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for chain, arrival, departure, level, lane in links:
        groups[colours[chain]] += [
            (arrival, level),
            (arrival, lane),
            (departure, lane),
            (departure, level),
            gap,
        ]
    for colour, points in groups.items():
        style = {"mode": "lines", "line": {"width": 1, "color": colour}}
        yield _trace("Turnaround", *np.transpose(points)) | style
    stems = [point for move in moves for point in ((move.time, move.level), (move.time, move.mark), gap)]
    style = {"mode": "lines", "line": {"width": 1, "color": theme.STEM}}
    yield _trace("Depot stem", *np.transpose(stems)) | style


def _mark_traces(moves: Sequence[DepotMove], colours: Mapping[int, str]) -> Iterator[Spec]:
    for name, pull_out in (("Pull-in", False), ("Pull-out", True)):
        marks = [move for move in moves if move.pull_out == pull_out]
        own = [colours[move.chain] for move in marks]
        solid = {"symbol": "circle", "size": 6.5, "color": own, "line": {"color": "#fff", "width": 0.6}}
        hollow = {"symbol": "square", "size": 5, "color": "#fff", "line": {"color": own, "width": 1.2}}
        style = {"mode": "markers", "marker": solid if pull_out else hollow}
        yield _trace(name, [move.time for move in marks], [move.mark for move in marks]) | style


def _trace(name: str, times: ArrayLike, levels: ArrayLike) -> Spec:
    return {
        "type": "scatter",
        "name": name,
        "x": np.ascontiguousarray(times, dtype=np.float32),
        "y": np.ascontiguousarray(levels, dtype=np.float32),
        "hoverinfo": "skip",
    }


def _key(entries: Sequence[str]) -> Spec:
    corner = {"xref": "paper", "x": 1, "xanchor": "right", "yref": "paper", "y": 0, "yanchor": "top"}
    return corner | {
        "text": "\u2003".join(entries),
        "yshift": -24,
        "showarrow": False,
        "font": {"size": 10.5},
    }


def _outline(scenario: Scenario, slots: Sequence[Slot], courses: Courses, colours: Mapping[int, str]) -> Spec:
    """Enough for a script to redraw any chain. A service is [id, chain, course, line time]."""
    kinds = list(courses)
    return {
        "stations": list(scenario.line.names),
        "colours": {str(chain): colour for chain, colour in colours.items()},
        "courses": [
            course._asdict() | {"heading": scenario.line.heading(direction), "short": short}
            for (direction, short), course in courses.items()
        ],
        "services": [
            [service.id, service.chain, kinds.index((service.direction, short)), line_time]
            for service, line_time, short in slots
        ],
    }
