"""The train graph: time across, stations down, a line for each service and a colour for each chain.

A browser draws a few long traces far faster than many short ones, so all lines of one colour and kind
share a trace, with gaps between them. Hover and selection are left to assets/js/graph/graph-chains.js, which
finds a service anywhere along its line from the outline in `layout.meta`.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from plotly.graph_objects import Figure

from dashboard.reporting.figures import theme, train_paths
from dashboard.reporting.figures.chain_colours import chain_colours
from dashboard.reporting.figures.load_colours import load_key, load_lines
from dashboard.reporting.figures.theme import Spec
from dashboard.reporting.figures.train_paths import Course, DepotMove, Link
from dashboard.reporting.figures.train_sheet import sheet
from model.core.fields import DIRECTIONS, Direction
from model.core.line import Line
from model.core.plan import Plan
from model.core.running_order import Slot, running_order
from model.core.scenario import Scenario
from model.passengers.loads import Loads

MARKS = ("⊓ Turnaround", "● Pull-out", "□ Pull-in")
LINES = ("— Full-length", "- - Short")
KEY = ("A colour to each chain", *LINES, *MARKS)
# Lines are thinner where services average fewer pixels apart than this, so that the peaks do not clot.
CROWDED = 4


class Pattern(NamedTuple):
    """What the services that stop at the same stations, at the same pace, have in common."""

    direction: Direction
    short: bool
    course: Course


class Trains(NamedTuple):
    """All that is drawn on the sheet. A run is a service and the number of its pattern."""

    patterns: Sequence[Pattern]
    runs: Sequence[tuple[Slot, int]]
    colours: Mapping[int, str]
    links: Sequence[Link]
    moves: Sequence[DepotMove]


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
    trains = _trains(scenario.line, plan)
    if loads:
        trains = trains._replace(colours=dict.fromkeys(trains.colours, theme.SLATE))
    lines = _load_traces(scenario, loads) if loads else service_traces(trains, width)
    legend = [*load_key(estimated=estimated), *MARKS] if loads else KEY
    return graph_of(scenario, trains, lines, legend, (width, height), key or plan.strategy or "today")


def graph_of(
    scenario: Scenario,
    trains: Trains,
    lines: Iterable[Spec],
    legend: Sequence[str],
    size: tuple[int, int],
    key: str,
    span: tuple[int, int] | None = None,
) -> Figure:
    """The services' `lines` on the sheet, with their turnarounds and depot moves."""
    traces = [
        *_link_traces(trains.links, trains.colours),
        *lines,
        *_mark_traces(trains.moves, trains.colours),
    ]
    layout, labels = sheet(scenario, *size, span)
    layout |= {"hovermode": False, "showlegend": False, "annotations": [*layout["annotations"], _key(legend)]}
    layout["shapes"] += [_stems(trains.moves)] if trains.moves else []
    outline = _outline(scenario.line, trains) | {"plan": key}
    return theme.figure(scenario, traces, layout, {"labels": labels, "chains": outline})


def _trains(line: Line, plan: Plan) -> Trains:
    orders = [running_order(line, plan.services, direction) for direction in DIRECTIONS]
    kinds = [(direction, short) for direction in DIRECTIONS for short in (False, True)]
    return Trains(
        patterns=[Pattern(way, short, train_paths.course(line, way, short=short)) for way, short in kinds],
        runs=[
            (slot, kinds.index((slot.service.direction, slot.short))) for order in orders for slot in order
        ],
        colours=chain_colours(orders),
        links=train_paths.links(line, plan),
        moves=train_paths.depot_moves(line, plan),
    )


def service_traces(trains: Trains, width: int) -> Iterator[Spec]:
    weight = 0.8 if 2 * width / len(trains.runs) < CROWDED else 1.05
    corners = [
        (np.append(course.times, np.nan), np.append(course.levels, np.nan)) for *_, course in trains.patterns
    ]
    groups = defaultdict(list)
    for (service, line_time, short), pattern in trains.runs:
        times, levels = corners[pattern]
        groups[short, trains.colours[service.chain]].append((line_time + times, levels))
    for (short, colour), paths in sorted(groups.items()):
        times, levels = (np.concatenate(part) for part in zip(*paths, strict=True))
        style: Spec = {"width": 0.8 * weight, "dash": "6px,2px"} if short else {"width": weight}
        name = "Short" if short else "Full-length"
        yield _trace(name, times, levels) | {"mode": "lines", "line": style | {"color": colour}}


def _load_traces(scenario: Scenario, loads: Loads) -> Iterator[Spec]:
    for name, colour, points in load_lines(scenario.line, loads):
        yield _trace(name, *points.T) | {"mode": "lines", "line": {"width": 1.1, "color": colour}}


def _link_traces(links: Sequence[Link], colours: Mapping[int, str]) -> Iterator[Spec]:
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


def _stems(moves: Sequence[DepotMove]) -> Spec:
    """The lines that join depot marks to their services, as one shape: a trace would style each apart."""
    path = "".join(f"M{move.time},{move.level:f}L{move.time},{move.mark:f}" for move in moves)
    line = {"width": 1, "color": theme.STEM}
    return {"type": "path", "path": path, "xref": "x", "yref": "y", "layer": "below", "line": line}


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


def _outline(line: Line, trains: Trains) -> Spec:
    """Enough for a script to redraw any chain. A service is [id, chain, course, line time]."""
    return {
        "stations": list(line.names),
        "colours": {str(chain): colour for chain, colour in trains.colours.items()},
        "courses": [
            course._asdict() | {"heading": line.heading(direction), "short": short}
            for direction, short, course in trains.patterns
        ],
        "services": [
            [service.id, service.chain, pattern, line_time]
            for (service, line_time, _), pattern in trains.runs
        ],
        "links": [list(link) for link in trains.links],
        "moves": [list(move) for move in trains.moves],
    }
