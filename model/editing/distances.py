"""Keep the km of branches in step with those of their junctions."""

from collections.abc import Sequence
from itertools import pairwise

from model.core.branches import Branch
from model.core.line import Station

# Enough for a metre; and no two stations may have the same km.
_DECIMALS, _SHORTEST = 3, 0.001


def with_km(
    branch: Branch, main: Sequence[Station], start: float | None, steps: Sequence[float | None]
) -> Branch:
    """`start` is the junction's km, and `steps` each station's distance from the one before.

    A missing distance is estimated from the running time, at the main path's mean speed.
    """
    if start is None:
        return _with_marks(branch, [None] * len(steps))
    length = (main[-1].km or 0) - (main[0].km or 0)
    speed = abs(length) / sum(each.run.up for each in main if each.run)
    sign = 1 if (length > 0) == (branch.side == "up") else -1
    marks: list[float | None] = []
    for station, step in zip(branch.stations, steps, strict=True):
        start += sign * max(step or speed * (station.run.up if station.run else 0), _SHORTEST)
        marks.append(round(start, _DECIMALS))
    return _with_marks(branch, marks)


def steps_of(branch: Branch, start: float | None) -> list[float | None]:
    """Each station's distance from the one before, on a branch whose junction is at km `start`."""
    marks = [start, *(each.km for each in branch.stations)]
    return [None if here is None or there is None else abs(there - here) for here, there in pairwise(marks)]


def estimate_note(stations: Sequence[str]) -> str:
    return f"The km of {', '.join(stations)} are estimates from running times. Correct them in the grid."


def _with_marks(branch: Branch, marks: Sequence[float | None]) -> Branch:
    stations = (each.model_copy(update={"km": km}) for each, km in zip(branch.stations, marks, strict=True))
    return branch.model_copy(update={"stations": tuple(stations)})
