"""Open a train graph on the peak, since a whole day at once is a wash of colour."""

from collections.abc import Sequence

import numpy as np
from plotly.graph_objects import Figure

from model.core.arrays import Ints
from model.core.plan import Plan

# Trains two minutes apart are then about ten pixels apart on the Compare screen.
PEAK_SECONDS = 5400
_STEP = 900


def peak_span(plans: Sequence[Plan]) -> tuple[int, int] | None:
    """The `PEAK_SECONDS`, from a quarter of an hour, in which the timetables' trains run the longest.

    None if the day is too short to need it, or if one of them would have nothing to show.
    """
    if not all(plan.services for plan in plans):
        return None
    days = [np.array([(each.departure, each.arrival) for each in plan.services]) for plan in plans]
    first, last = min(day.min() for day in days), max(day.max() for day in days)
    if last - first < 2 * PEAK_SECONDS:
        return None
    starts = np.arange(first // _STEP * _STEP, last, _STEP)
    running = np.array([_seconds_run(day, starts) for day in days])
    best = running.sum(axis=0).argmax()
    return (int(starts[best]), int(starts[best]) + PEAK_SECONDS) if running[:, best].all() else None


def on_the_peak(graph: Figure, plans: Sequence[Plan]) -> Figure:
    """The graph zoomed to the peak of `plans`. assets/js/graph/graph-peak.js offers the whole day."""
    return graph if (span := peak_span(plans)) is None else opening_on(graph, span, "peak")


def opening_on(graph: Figure, span: tuple[int, int], name: str) -> Figure:
    """Likewise for any times. The button that comes back to them calls them by this `name`."""
    spec = graph.to_dict()
    spec["layout"]["xaxis"] |= {"autorange": False, "range": list(span)}
    spec["layout"]["meta"] |= {"peak": list(span), "peakName": name}
    return Figure(spec, _validate=False)


def _seconds_run(day: Ints, starts: Ints) -> Ints:
    within = np.clip(day[:, :, None] - starts, 0, PEAK_SECONDS)
    return (within[:, 1] - within[:, 0]).sum(axis=0)
