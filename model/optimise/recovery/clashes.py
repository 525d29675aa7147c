"""Sets of runs that cannot all keep their times, by their places in a list. One of a set may be chosen."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from model.core.fields import DIRECTIONS
from model.optimise.recovery.runs import Path, Run
from model.optimise.recovery.situation import Situation

Clash = tuple[int, ...]


def clashes(situation: Situation, runs: Sequence[Run]) -> list[Clash]:
    """They are looked for only where trains join the line or wait, so the exact timing may find more."""
    found = {*_too_close(situation, runs), *_overtakings(situation, runs)}
    return sorted(each for each in found if len({runs[at].path for at in each}) > 1)


def _too_close(situation: Situation, runs: Sequence[Run]) -> Iterator[Clash]:
    """Those that leave one station within the least headway."""
    track = situation.track
    watched = {run.origin for run in runs} | {track.index[each.junction] for each in track.branches}
    blocked = chain(
        (each.section for each in situation.held), *(each.sections for each in situation.closures)
    )
    watched.update(end for section in blocked for end in track.sections[section].ends("up"))
    leaving = defaultdict(list)
    for at, run in enumerate(runs):
        stretch, stops = run.path.stretch, run.path.stops
        for column, time in enumerate(run.times[::2].tolist(), start=run.first):
            if stretch.stations[column] in watched and stops[column]:
                leaving[stretch.stations[column], stretch.direction].append((time, at))
    for departures in leaving.values():
        times, numbers = np.array(sorted(departures)).T
        ends = times.searchsorted(times + situation.headway)
        for start in np.flatnonzero(np.diff(ends, prepend=0) > 0).tolist():
            yield tuple(sorted(numbers[start : ends[start]].tolist()))


def _overtakings(situation: Situation, runs: Sequence[Run]) -> Iterator[Clash]:
    """A service's runs that wait on their way, with those of another that would pass them."""
    for direction in DIRECTIONS:
        numbers = np.flatnonzero([run.path.stretch.direction == direction for run in runs])
        way = [runs[at] for at in numbers.tolist()]
        times = np.full((len(way), 2 * len(situation.track.names)), np.nan)
        for row, run in zip(times, way, strict=True):
            stations = np.repeat(run.path.stretch.stations[run.first : run.last + 1], 2)[1:-1]
            row[2 * stations + np.arange(len(stations)) % 2] = run.times
            if run.last == run.path.end:
                # It needs the platform there, so must come after any train that stands at it.
                row[2 * run.destination] = run.arrival
        starts, ends = np.fmin.reduce(times, axis=1), np.fmax.reduce(times, axis=1)
        passed: dict[tuple[Path, Clash], list[int]] = defaultdict(list)
        for at, run, own in zip(numbers.tolist(), way, times, strict=True):
            if run.late - (run.departure - run.planned[0]) <= situation.headway:
                continue
            near = np.flatnonzero((starts < run.arrival) & (ends > run.departure))
            behind = times[near] - own
            passing = defaultdict(list)
            for other in numbers[near[(behind > 0).any(axis=1) & (behind < 0).any(axis=1)]].tolist():
                passing[runs[other].path].append(other)
            for others in passing.values():
                passed[run.path, tuple(others)].append(at)
        yield from (tuple(sorted({*others, *waiting})) for (_, others), waiting in passed.items())
