"""The figures on which two plans are compared."""

from collections.abc import Iterator
from typing import NamedTuple

from dashboard.result import Solved


class Figure(NamedTuple):
    """A `part` is one share of the figure listed before it."""

    label: str
    value: float
    unit: str = ""
    part: bool = False


def figures(solved: Solved) -> Iterator[Figure]:
    """The same rows, in the same order, for every plan of one line."""
    measures = solved.measures
    yield Figure("Fleet", measures.fleet)
    yield Figure("Pull-outs", measures.pull_outs)
    for terminal in solved.scenario.line.terminals:
        if solved.scenario.line.has_depot(terminal):
            yield Figure(terminal, measures.pull_outs_by_depot[terminal], part=True)
    yield Figure("Headway deviation", measures.deviation, " s")
    yield Figure("Area 1", measures.deviation_by_area[1], " s", part=True)
    yield Figure("Area 2 (the zone)", measures.deviation_by_area[2], " s", part=True)
    yield Figure("Worst single deviation", measures.worst_headway_error, " s")
    yield Figure("Services", len(solved.plan.services))
    yield Figure("Short", measures.short_services, part=True)
    if measures.train_km is not None:
        yield Figure("Train-km", measures.train_km)
