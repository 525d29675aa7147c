"""The train graph: time across, stations down, a line for each service and a colour for each chain.

A browser draws a few long traces far faster than many short ones, so all lines of one colour and kind
share a trace, with gaps between them. On screen, assets/js/graph/graph-traces.js draws the traces, and knows
only the styles used here. Hover and selection are left to graph-chains.js, which finds a service anywhere
along its line from the outline in `layout.meta`.
"""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray
from plotly.graph_objects import Figure

from dashboard.reporting.figures import theme, train_paths
from dashboard.reporting.figures.chain_colours import colour_key, colours_of
from dashboard.reporting.figures.load_colours import load_key, load_lines
from dashboard.reporting.figures.service_kinds import EMPTY, KINDS, SHORT
from dashboard.reporting.figures.theme import Spec
from dashboard.reporting.figures.train_paths import Course, DepotMove, Link
from dashboard.reporting.figures.train_sheet import sheet
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.measure import chains
from model.evaluate.roster import train_numbers
from model.passengers.loads import Loads

MARKS = ("⊓ Turnaround", "● Pull-out", "□ Pull-in")
EARLIER = "Earlier"
# Lines are thinner where services average fewer pixels apart than this, so that the peaks do not clot.
CROWDED = 4
# A graph for fewer pixels than this has a shorter key, which still fits it in a small window.
NARROW = 800
DIMMED, FOLLOWED_WEIGHT = 0.25, 3


def train_graph(
    scenario: Scenario,
    plan: Plan,
    *,
    width: int = 1050,
    height: int = 480,
    key: str | None = None,
    loads: Loads | None = None,
    estimated: bool = False,
    span: tuple[int, int] | None = None,
    behind: Plan | None = None,
) -> Figure:
    """The figure fills whatever holds it; its labels are spaced for `width` by `height` pixels.

    Given `loads`, colours show how full the trains are. `estimated` says so of their demand.
    Views with the same `key` share their selection. `span` replaces the times of `theme.day_span`.
    The services of `behind`, an earlier timetable of the same track, are drawn faintly under the others.
    """
    courses, colours = train_paths.courses(scenario, plan), colours_of(scenario, plan)
    levels = {service.id: course.levels for course in courses for service in course.group.services}
    days = chains(plan).values()
    links, moves = train_paths.links(days, levels), train_paths.depot_moves(days, levels)
    weight = 0.8 if 2 * width < CROWDED * len(levels) else 1.05
    if loads:
        colours = dict.fromkeys(colours, theme.SLATE)
        by_kind = [course for course in courses if course.kind == EMPTY]
        by_load = list(_load_traces(scenario, [course for course in courses if course.kind != EMPTY], loads))
        legend = [
            *load_key(estimated=estimated),
            *_samples(by_kind),
            *["Chains inferred:"] * plan.chains_inferred,
        ]
    else:
        colouring = [colour_key(plan)] if width >= NARROW else ["Chains inferred:"] * plan.chains_inferred
        by_kind, by_load, legend = courses, [], [*colouring, *_samples(courses)]
    if behind:
        legend = [
            f'<span style="color:{theme.RULE}">━</span> {theme.escape(behind.name or EARLIER)}',
            *legend,
        ]
    traces = [
        *([_faint_trace(train_paths.courses(scenario, behind))] if behind else ()),
        _stems(moves),
        *_link_traces(links, colours),
        *_service_traces(by_kind, colours, weight),
        *by_load,
        *_mark_traces(moves, colours),
    ]
    layout, labels = sheet(scenario, width, height, span or theme.day_span(scenario, plan))
    layout |= {"hovermode": False, "showlegend": False}
    layout["annotations"] += [_key([*legend, *(() if behind and width < NARROW else MARKS)])]
    outline = _outline(scenario, plan, courses, links, moves) | {
        "plan": theme.selection_key(plan, key),
        "byLoad": bool(loads),
        "colours": {str(chain): colour for chain, colour in colours.items()},
    }
    return theme.figure(scenario, traces, layout, {"labels": labels, "chains": outline})


def following(graph: Figure, scenario: Scenario, plan: Plan, chain: int) -> Figure:
    """The graph of `plan` with one chain in bold and the rest dimmed, as a click on the page leaves it."""
    spec = graph.to_dict()
    colours = {chain: spec["layout"]["meta"]["chains"]["colours"][str(chain)]}
    day = chains(plan)[chain]
    courses = train_paths.courses(scenario, plan.model_copy(update={"services": tuple(day)}))
    levels = {service.id: course.levels for course in courses for service in course.group.services}
    spec["data"] = [
        *(trace | {"opacity": DIMMED} for trace in spec["data"]),
        *_link_traces(train_paths.links([day], levels), colours),
        *_service_traces(courses, colours, FOLLOWED_WEIGHT),
        *_mark_traces(train_paths.depot_moves([day], levels), colours),
    ]
    return Figure(spec, _validate=False)


def _samples(courses: Iterable[Course]) -> list[str]:
    drawn = {course.kind for course in courses}
    return [f"{kind.sample} {kind.name}" for kind in KINDS if kind in drawn]


def _service_traces(courses: Iterable[Course], colours: Mapping[int, str], weight: float) -> Iterator[Spec]:
    groups = defaultdict(list)
    for course in courses:
        times, levels = _lifted(course)
        for service, row in zip(course.group.services, times, strict=True):
            groups[KINDS.index(course.kind), colours[service.chain]].append((row, levels))
    for (number, colour), paths in sorted(groups.items()):
        kind = KINDS[number]
        style: Spec = {"width": 0.8 * weight if kind == SHORT else weight, "color": colour}
        style |= {"dash": ",".join(f"{pixels}px" for pixels in kind.dash)} if kind.dash else {}
        yield _trace(kind.name, *map(np.concatenate, zip(*paths, strict=True))) | {
            "mode": "lines",
            "line": style,
        }


def _faint_trace(courses: Iterable[Course]) -> Spec:
    return paths_trace(EARLIER, courses, {"width": 1, "color": theme.FAINT})


def paths_trace(name: str, courses: Iterable[Course], line: Spec) -> Spec:
    """All the lines of these courses, in one style."""
    paths = [(times.ravel(), np.tile(levels, len(times))) for times, levels in map(_lifted, courses)]
    return _trace(name, *map(np.concatenate, zip(*paths, strict=True))) | {"mode": "lines", "line": line}


def _lifted(course: Course) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
    """Its times and levels, with a gap wherever a line is lifted."""
    gaps = [*course.breaks, len(course.levels)]
    times = np.insert(course.times.astype(np.float32), gaps, np.nan, axis=1)
    return times, np.insert(np.array(course.levels, dtype=np.float32), gaps, np.nan)


def _load_traces(scenario: Scenario, courses: Sequence[Course], loads: Loads) -> Iterator[Spec]:
    for name, colour, points in load_lines(scenario.track, courses, loads):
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
    """The lines that join depot marks to their services."""
    times = [time for move in moves for time in (move.time, move.time, np.nan)]
    levels = [level for move in moves for level in (move.level, move.mark, np.nan)]
    return _trace("Stem", times, levels) | {"mode": "lines", "line": {"width": 1, "color": theme.STEM}}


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


def _outline(
    scenario: Scenario,
    plan: Plan,
    courses: Sequence[Course],
    links: Sequence[Link],
    moves: Sequence[DepotMove],
) -> Spec:
    """Enough for a script to redraw any service, which is [id, chain, timing, departure, train]."""
    outlines, timings = train_paths.course_outlines(courses)
    trains = train_numbers(scenario, plan)
    services = [
        [each.id, each.chain, timings[each.id], each.departure, trains[each.id]] for each in plan.services
    ]
    # As text, the long lists are one value for Plotly and Dash to copy, not thousands.
    lists = json.dumps({"services": services, "links": links, "moves": moves})
    return outlines | {"stations": list(scenario.track.names), "lists": lists}
