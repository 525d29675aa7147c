"""Every timetable of a tiny line of format 2 on a grid. It shares no code with the optimiser or the checker.

West - Middle - East, with a depot at each. Each section takes one step, and trains run all the way or only
between West and Middle. Times here are steps after 06:00.
"""

from itertools import pairwise, product
from random import Random
from typing import NamedTuple

import numpy as np

from model import Scenario

STEP, END = 120, 4
STATIONS = ("West", "Middle", "East")
_MOMENTS = np.arange(-2, END + 6)


class TinyLine(NamedTuple):
    """`targets` go by direction and then by area, inner before outer."""

    targets: dict
    turnaround: int

    @classmethod
    def drawn(cls, seed):
        draw = Random(seed)
        targets = {way: (draw.choice([1, 1, 2]), draw.choice([1, 2, 2])) for way in ("up", "down")}
        return cls(targets, draw.choice([0, 1, 2]))

    def scenario(self):
        stations = [{"name": name, "run": STEP, "dwell": 0} for name in STATIONS]
        del stations[0]["run"]
        headways = {
            area: {way: STEP * each[at] for way, each in self.targets.items()}
            for at, area in enumerate(("Inner", "Outer"))
        }
        return Scenario.from_dict(
            {
                "format": 2,
                "line": {"stations": stations},
                "pattern": [
                    {"name": "Full", "between": STATIONS[::2]},
                    {"name": "Short", "between": STATIONS[:2]},
                ],
                "area": [
                    {"name": "Inner", "between": STATIONS[:2]},
                    {"name": "Outer", "between": STATIONS[1:]},
                ],
                "limits": {"headway": [STEP, STEP * END], "turnaround": [STEP * self.turnaround, 3600]},
                "interval": [{"start": "06:00", "end": f"06:{STEP * END // 60:02}", "headways": headways}],
            }
        )

    def least_deviations(self):
        """In seconds, by fleet."""
        (up_errors, up_out), (down_errors, down_out) = map(self._days, ("up", "down"))
        fleets = (up_out[:, None] + down_out).max(axis=3).sum(axis=2)
        errors = STEP * (up_errors[:, None] + down_errors)
        return {fleet: int(errors[fleets <= fleet].min()) for fleet in range(1, int(fleets.max()) + 1)}

    def _days(self, way):
        """For each way to run one direction: its deviation, and the trains it has out of each depot."""
        slots = range(-1, END + 1)
        errors, outs = [], []
        for kinds in product((None, "full", "short"), repeat=len(slots)):
            entries, out = ([], []), np.zeros((3, len(_MOMENTS)), dtype=np.int8)
            for time, kind in zip(slots, kinds, strict=True):
                if kind:
                    path = [0, 1, 2][: 2 + (kind == "full")][:: 1 if way == "up" else -1]
                    start = time + (way == "down" and kind == "short")
                    for step, section in enumerate(pairwise(path)):
                        entries[min(section)].append(start + step)
                    out[path[0]] += start <= _MOMENTS
                    out[path[-1]] -= start + len(path) - 1 + self.turnaround <= _MOMENTS
            errors.append(sum(map(_error, entries, self.targets[way])))
            outs.append(out)
        return np.array(errors), np.array(outs)


def _error(entries, target):
    """Each gap's distance from the target, and what the first and last trains are beyond it."""
    inside = [time for time in entries if 0 <= time <= END]
    edges = (inside[0], END - inside[-1]) if inside else (END,)
    return sum(abs(later - time - target) for time, later in pairwise(inside)) + sum(
        max(0, edge - target) for edge in edges
    )
