"""Turn a withdrawn train back to a depot behind it, where it would otherwise stand before a closure."""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace

from model.optimise.recovery.empty_runs import empty_run, ways_to_depots
from model.optimise.recovery.runs import Run
from model.optimise.recovery.situation import Situation


def with_shortest_ways_out(situation: Situation) -> Situation:
    """The same situation, but for its withdrawn trains' runs."""
    changed = copy(situation)
    changed.ways_out = [min([way, *_ways_back(situation, way)], key=_waiting) for way in situation.ways_out]
    changed.withdrawn = {run.path: run for way in changed.ways_out for run in way}
    return changed


def _ways_back(situation: Situation, way: list[Run]) -> Iterator[list[Run]]:
    """From each stop ahead that can turn it, if a closure makes it wait for longer than the tolerance."""
    if not any((run.path.earliest - run.path.planned > situation.incident.tolerance).any() for run in way):
        return
    for number, run in enumerate(way):
        path = run.path
        for column in range(max(run.unloads or 0, 1, path.hold[0] + 1 if path.hold else 0), run.last + 1):
            station = path.stretch.stations[column]
            if path.stops[column] and station in situation.turning - situation.depots:
                cut = replace(run, last=column, times=path.least_times(0, column))
                ready = max(situation.ready(cut), situation.incident.at + 1)
                for stretch in ways_to_depots(situation, station):
                    if stretch.direction != path.stretch.direction:
                        yield [*way[:number], cut, replace(empty_run(situation, stretch, ready), unloads=0)]
        # The times of its later runs do not yet allow for a wait on this one.
        if run.late:
            return


def _waiting(way: list[Run]) -> tuple[int, int]:
    """How long it stands in other trains' way, and then when it is in."""
    return sum(run.late for run in way), way[-1].arrival if way else 0
