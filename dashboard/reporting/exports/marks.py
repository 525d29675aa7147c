"""Conflicts and locks on a train graph that has left the page, and so has no script to show them."""

from collections.abc import Iterator

from plotly.graph_objects import Figure

from dashboard.reporting.figures import train_paths
from dashboard.reporting.figures.bands import bands_of
from dashboard.reporting.figures.theme import Spec
from dashboard.reporting.figures.train_graph import paths_trace
from dashboard.reporting.solved import Solved

ALARM, LOCK_SHADE = "#b4321f", "rgba(255,200,0,0.6)"


def marked(graph: Figure, solved: Solved) -> Figure:
    """A ring around each conflict, and a shade under each locked service."""
    if not (solved.conflicts or solved.locked):
        return graph
    courses = train_paths.courses(solved.scenario, solved.plan)
    spec = graph.to_dict()
    spec["data"] = [*_shade(courses), *spec["data"], *_rings(solved)]
    return Figure(spec, _validate=False)


def _shade(courses: list[train_paths.Course]) -> Iterator[Spec]:
    locked = [
        course._replace(times=course.times[rows])
        for course in courses
        if any(rows := [service.locked for service in course.group.services])
    ]
    if locked:
        yield paths_trace("Locked", locked, {"width": 6, "color": LOCK_SHADE})


def _rings(solved: Solved) -> Iterator[Spec]:
    track = solved.scenario.track
    # A junction stands in several bands. Its first is that of the trunk.
    levels = {track.names[at]: level for row in bands_of(track).rows[::-1] for at, level in row.items()}
    places = [(each.time, levels[each.station]) for each in solved.conflicts if each.station]
    if places:
        times, heights = zip(*places, strict=True)
        ring = {"symbol": "circle-open", "size": 13, "color": ALARM, "line": {"width": 2}}
        yield {
            "type": "scatter",
            "name": "Conflict",
            "mode": "markers",
            "x": times,
            "y": heights,
            "marker": ring,
        }
