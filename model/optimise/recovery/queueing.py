"""The earliest time of every event, once it is settled what runs, in what order and with which train.

Every rule says that one event is at least so long after another, so the times are longest paths.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from heapq import heapify, heappop, heappush

import numpy as np

from model.core.arrays import Ints
from model.optimise.recovery.ordering import Order
from model.optimise.recovery.runs import Link, Run
from model.optimise.recovery.situation import Situation

# Rules that hold trains up in a circle show themselves by delaying an event this many times over.
_MAX_VISITS = 200
_MAX_ROUNDS_OF_HALTS = 5


def timed(
    situation: Situation, runs: Sequence[Run], links: Sequence[Link] = (), sidings: Collection[int] = ()
) -> list[Run] | None:
    """The runs at their earliest times, in the order that their own times give. None if that is a deadlock.

    Except at `sidings`, where it can pull in, a train is held on its way rather than find no berth or stand
    for longer than the longest turnaround. What has happened stays, whatever rule that breaks.
    """
    if not runs:
        return []
    for _ in range(_MAX_ROUNDS_OF_HALTS):
        order = Order(situation, runs)
        turns = np.array(list(_turns(situation, order, runs, links, sidings)), dtype=np.int64).reshape(-1, 3)
        gaps = np.hstack([order.gaps(), turns.T])
        past = np.concatenate([np.arange(len(run.times)) < run.done for run in runs])
        least = np.concatenate([run.path.least_times(run.first, run.last) for run in runs])
        if (times := _longest_paths(least, gaps[:, ~past[gaps[1]]], order.intended)) is None:
            return None
        found = [
            replace(run, times=own, halts=run.halts | _halts(run, own))
            for run, own in zip(runs, np.split(times, order.firsts[1:]), strict=True)
        ]
        if all(old.halts == new.halts for old, new in zip(runs, found, strict=True)):
            break
        # A train that stands at a station needs a full headway there.
        runs = [replace(old, halts=new.halts) for old, new in zip(runs, found, strict=True)]
    return found


def _turns(
    situation: Situation, order: Order, runs: Sequence[Run], links: Sequence[Link], sidings: Collection[int]
) -> Iterator[tuple[int, int, int]]:
    """As `Order.gaps`, for turnarounds and berths."""
    standing: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for before, after in links:
        station, arrival, departure = runs[after].origin, int(order.lasts[before]), int(order.firsts[after])
        least, most = situation.turnarounds[station]
        yield arrival, departure, least
        stands = station not in situation.depots or _is_planned(situation, runs[before])
        if stands and station not in sidings:
            yield departure, arrival, -most
            standing[station].append((arrival, departure))
    for station, pairs in standing.items():
        if berths := situation.scenario.rules_at(situation.track.names[station]).berths:
            arrivals, departures = (
                sorted(each, key=order.intended.__getitem__) for each in zip(*pairs, strict=True)
            )
            yield from ((left, came, 0) for left, came in zip(departures, arrivals[berths:], strict=False))


def _is_planned(situation: Situation, run: Run) -> bool:
    """Whether the plan has its train stand at the terminal, and not pull in."""
    return run.last == run.path.end and run.path in situation.after


def _longest_paths(least: Ints, gaps: Ints, intended: Ints) -> Ints | None:
    """Only the events that are delayed are visited, in their `intended` order, so most of them once."""
    earlier, later, seconds = gaps[:, gaps[0].argsort(kind="stable")]
    waiting = set(earlier[least[earlier] + seconds > least[later]].tolist())
    bounds = earlier.searchsorted(np.arange(len(least) + 1)).tolist()
    times, keys, targets, waits = least.tolist(), intended.tolist(), later.tolist(), seconds.tolist()
    heap, visits = [(keys[event], event) for event in waiting], [0] * len(times)
    heapify(heap)
    while heap:
        _, event = heappop(heap)
        waiting.remove(event)
        visits[event] += 1
        if visits[event] > _MAX_VISITS:
            return None
        time = times[event]
        for gap in range(bounds[event], bounds[event + 1]):
            if time + waits[gap] > times[target := targets[gap]]:
                times[target] = time + waits[gap]
                if target not in waiting:
                    waiting.add(target)
                    heappush(heap, (keys[target], target))
    return np.array(times, dtype=np.int64)


def _halts(run: Run, times: Ints) -> frozenset[int]:
    """The stations that it passes, at or beside which its delay grows.

    Each needs a call, even one that it has just passed, or its time there would be interpolated afresh.
    """
    if run.stops.all():
        return frozenset()
    grows = np.flatnonzero(np.diff(times - run.planned))
    columns = {*((grows + 1) // 2).tolist(), *((grows + 2) // 2).tolist()}
    return frozenset(run.first + each for each in columns if not run.stops[each])
