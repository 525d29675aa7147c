"""A part of a train graph that has left the page, and so has no script to label a zoom."""

from plotly.graph_objects import Figure

from dashboard.reporting.figures import theme
from dashboard.reporting.figures.station_labels import LABEL_HEIGHT, StationLabel
from dashboard.reporting.figures.train_sheet import IntervalLabel, interval_axis, station_axis


def between_times(whole: Figure, start: int, end: int, width: int) -> Figure:
    """The graph from `start` to `end`, labelled for a figure of `width` pixels."""
    spec = whole.to_dict()
    layout = spec["layout"]
    across = width - layout["margin"]["l"] - layout["margin"]["r"]
    intervals = [IntervalLabel(**label) for label in layout["meta"]["labels"]["intervals"]]
    in_view = [each._replace(start=max(each.start, start), end=min(each.end, end)) for each in intervals]
    layout["xaxis"] = theme.time_axis(start, end, across) | {"autorange": False, "range": [start, end]}
    layout["xaxis2"] = interval_axis(in_view, across / (end - start))
    return Figure(spec, _validate=False)


def between_levels(whole: Figure, top: float, bottom: float, height: int) -> Figure:
    """The stations between two levels, where the first station is at 0 and the last at 1."""
    spec = whole.to_dict()
    layout = spec["layout"]
    gap = LABEL_HEIGHT * (bottom - top) / (height - layout["margin"]["t"] - layout["margin"]["b"])
    stations = [StationLabel(**label) for label in layout["meta"]["labels"]["stations"]]
    # A name at the very top would run into the heading of the intervals.
    stations = [each for each in stations if each.level >= top + gap / 2]
    layout["yaxis"] = station_axis(stations, gap) | {"range": [bottom, top]}
    return Figure(spec, _validate=False)
