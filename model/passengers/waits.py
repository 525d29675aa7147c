"""How long passengers wait on platforms."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from model.core.arrays import Flags, Floats

_PRECISION = 1e-7  # seconds


class Waits(NamedTuple):
    """Groups of passengers, each with its waits spread evenly from the shortest to the longest."""

    passengers: Floats
    shortest: Floats
    longest: Floats

    def only(self, chosen: Flags) -> "Waits":
        return Waits(*(column[chosen] for column in self))

    def mean(self) -> float:
        """In seconds; 0 when there is nobody."""
        total = self.passengers.sum()
        return float((self.passengers * (self.shortest + self.longest)).sum() / (2 * total)) if total else 0.0

    def percentile(self, percent: float) -> float:
        """The least wait, in seconds, that `percent` of the passengers do not exceed."""
        groups = self.only(self.passengers > 0)
        wanted, low, high = groups.passengers.sum() * percent / 100, 0.0, float(groups.longest.max(initial=0))
        while high - low > _PRECISION:
            middle, widths = (low + high) / 2, np.maximum(groups.longest - groups.shortest, _PRECISION)
            within = (groups.passengers * ((middle - groups.shortest) / widths).clip(0, 1)).sum()
            low, high = (low, middle) if within >= wanted else (middle, high)
            # Groups that lie wholly to one side need no second look.
            below = groups.shortest + widths <= low
            wanted -= groups.passengers[below].sum()
            groups = groups.only(~below & (groups.shortest < high))
            if (groups.shortest <= low).all() and (groups.longest >= high).all() and len(groups.passengers):
                rates = groups.passengers / np.maximum(groups.longest - groups.shortest, _PRECISION)
                return float(np.clip((wanted + (rates * groups.shortest).sum()) / rates.sum(), low, high))
        return high


def pooled(parts: Iterable[Waits]) -> Waits:
    nobody = Waits(np.empty(0), np.empty(0), np.empty(0))
    return Waits(*(np.concatenate(column) for column in zip(nobody, *parts, strict=True)))
