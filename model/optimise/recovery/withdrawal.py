"""Turn a withdrawn train back to a depot behind it, where it would otherwise stand before a closure."""

from copy import copy
from dataclasses import replace

from model.optimise.recovery.empty_runs import empty_run, open_time, ways_to_depots
from model.optimise.recovery.runs import Run
from model.optimise.recovery.situation import Situation


def with_shortest_ways_out(situation: Situation) -> Situation:
    """The same situation, but for its withdrawn trains' runs."""
    changed = copy(situation)
    changed.ways_out = [_turned_back(situation, way) or way for way in situation.ways_out]
    changed.withdrawn = {run.path: run for way in changed.ways_out for run in way}
    return changed


def _turned_back(situation: Situation, way: list[Run]) -> list[Run] | None:
    """At the first stop that can turn it, if the track from there to a depot is open."""
    for number, run in enumerate(way):
        path = run.path
        blocked = (path.earliest - path.planned)[: len(run.times) : 2] > situation.incident.tolerance
        if not blocked.any():
            continue
        first = max(run.unloads or 0, 1, path.hold[0] + 1 if path.hold else 0)
        for column in range(first, int(blocked.argmax()) + 1):
            station = path.stretch.stations[column]
            if not (path.stops[column] and station in situation.turning):
                continue
            cut = replace(run, last=column, times=path.least_times(0, column))
            ready = max(situation.ready(cut), situation.incident.at + 1)
            for stretch in ways_to_depots(situation, station):
                if open_time(situation, stretch, ready) == ready:
                    return [*way[:number], cut, replace(empty_run(situation, stretch, ready), unloads=0)]
        break
    return None
