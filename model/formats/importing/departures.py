"""The trains that leave one place one way, seen as a service: when it runs, and at what headway."""

from collections.abc import Iterable
from statistics import mean, median_low

import numpy as np

from model.core.arrays import Floats
from model.core.clock import HOUR
from model.core.fields import LONGEST_DURATION

# A gap is a break in the service if it is over the longest, or over the shortest and far above those nearby.
_SHORTEST_BREAK, _LONGEST_HEADWAY = 45 * 60, 3 * HOUR
_BREAK_RATIO, _NEARBY = 3, 3
_LONE_TRAIN = 900  # the most seconds of service that a train with a break on either side stands for
_SLACK = 0.5  # trains by which a headway may miss an interval's count, in order to be the one really run


class Departures:
    """Each train stands for the time until the next. The last before a break stands for one more headway."""

    def __init__(self, times: Iterable[int]) -> None:
        self.times = np.array(sorted(times), dtype=float)
        gaps = np.diff(self.times).astype(int).tolist()
        regular = [not _is_break(gaps, at) for at in range(len(gaps))]
        usual = median_low(
            [gap for gap, kept in zip(gaps, regular, strict=True) if kept and gap] or [_LONE_TRAIN]
        )
        lengths, last = [], min(usual, _LONE_TRAIN)
        #: The start and end of each spell of unbroken service.
        self.spells: list[tuple[int, int]] = []
        first = 0
        for at, time in enumerate(self.times):
            if at < len(gaps) and regular[at]:
                lengths.append(gaps[at])
                continue
            before = [gap for gap in gaps[first:at] if gap][-2:]
            lengths.append(min([round(mean(before or [last])), *gaps[at : at + 1]]))
            self.spells.append((int(self.times[first]), int(time) + lengths[-1]))
            first = at + 1
        self._lengths = np.array(lengths, dtype=float)

    def passed(self, moments: Floats) -> Floats:
        """How many trains have left by each moment, each spread evenly over the time that it stands for."""
        if not len(self.times):
            return np.zeros(len(moments))
        last = np.maximum(self.times.searchsorted(moments, side="left") - 1, 0)
        share = np.clip((moments - self.times[last]) / np.maximum(self._lengths[last], 1e-9), 0, 1)
        return last + share

    def headway(self, start: int, end: int) -> int | None:
        """One that gives as many trains as run from `start` to `end`. None where there is no service."""
        inside = np.minimum(self.times + self._lengths, end) - np.maximum(self.times, start)
        running = inside[inside > 0].sum()
        if 2 * running < end - start and not ((start <= self.times) & (self.times < end)).any():
            return None
        trains = float(np.diff(self.passed(np.array([start, end], dtype=float)))[0])
        commonest = median_low(self._lengths[inside > 0].tolist())
        choices = (commonest, _rounded(running / trains))
        fitting = (each for each in choices if abs((end - start) / each - trains) <= _SLACK)
        # A service that begins as the interval ends still has its first train in it.
        overall = min(_rounded((end - start) / trains), max(end - start, commonest))
        return int(min(next(fitting, overall), LONGEST_DURATION))


def _is_break(gaps: list[int], at: int) -> bool:
    if not _SHORTEST_BREAK < gaps[at] <= _LONGEST_HEADWAY:
        return gaps[at] > _LONGEST_HEADWAY
    sides = [side for side in (gaps[max(0, at - _NEARBY) : at], gaps[at + 1 : at + 1 + _NEARBY]) if side]
    return bool(sides) and gaps[at] > _BREAK_RATIO * max(map(median_low, sides))


def _rounded(headway: float) -> int:
    step = 5 if headway >= 200 else 1
    return max(1, round(headway / step) * step)
