"""Mark an incident on a train graph: its moment, and each closure as a box."""

from plotly.graph_objects import Figure

from dashboard.reporting.figures import theme
from dashboard.reporting.figures.bands import bands_of
from dashboard.reporting.figures.peak_view import opening_on
from model.core.clock import clock
from model.core.track import Track, sections_along
from model.optimise.recovery.incident import Incident

_CLOSED = "rgba(213,94,0,0.35)"


def with_incident(graph: Figure, track: Track, incident: Incident) -> Figure:
    """A closure between stations that the line no longer has is left out."""
    line = {"color": theme.RED, "width": 2}
    moment = {"type": "line", "x0": incident.at, "x1": incident.at, "yref": "paper", "y0": 0, "y1": 1}
    shapes: list[theme.Spec] = [moment | {"name": "Incident", "line": line}]
    text = f"{clock(incident.at)} incident" + " (box: closed track)" * bool(incident.close)
    foot = {"x": incident.at, "xanchor": "left", "yref": "paper", "y": 0, "yanchor": "bottom"}
    label = foot | {"text": f"<b>{text}</b>", "showarrow": False}
    for closure in (each for each in incident.close if track.index.keys() >= set(each.between)):
        box = {"type": "rect", "name": "Closed", "x0": incident.at, "x1": closure.until, "fillcolor": _CLOSED}
        for top, bottom in bands_of(track).spans(sections_along(track.way(*closure.between))):
            shapes.append(box | {"y0": top, "y1": bottom, "line": line | {"width": 1}})
    spec = graph.to_dict()
    spec["layout"]["shapes"] = [*spec["layout"]["shapes"], *shapes]
    spec["layout"]["annotations"] = [*spec["layout"]["annotations"], label]
    return Figure(spec, _validate=False)


def incident_span(incident: Incident) -> tuple[int, int]:
    """From a little before it, until the trains have had an hour to recover."""
    return incident.at - 900, incident.at + incident.lasting + 3600


def on_the_incident(graph: Figure, track: Track, incident: Incident) -> Figure:
    """A train graph with the incident marked, which opens on its hours."""
    return opening_on(with_incident(graph, track, incident), incident_span(incident), "incident")
