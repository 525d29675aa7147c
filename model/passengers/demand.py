"""Who wants to travel, from where to where, and when."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from model.core.arrays import Floats
from model.validation.errors import InputError

MAX_VALUES = 10_000_000  # in the trips of a demand that is read from a file


@dataclass(frozen=True, eq=False)
class Demand:
    """`trips[band, origin, destination]` passengers reach their origin evenly through each band.

    Stations go by the track's numbers. `bands[band]` is a start and an end, in seconds after midnight;
    bands may overlap or leave gaps.
    """

    bands: Floats
    trips: Floats
    estimated: bool = False
    label: str = ""

    def __post_init__(self) -> None:
        # Read-only copies, since one demand is cached and shared between plans.
        for name in ("bands", "trips"):
            values = np.array(getattr(self, name), dtype=float)
            values.flags.writeable = False
            object.__setattr__(self, name, values)
        if faults := self._faults():
            raise InputError(*(f"demand: {fault}" for fault in faults))

    def on_stations(self, own: Sequence[str | None], others: Sequence[str]) -> Self:
        """The same trips between `others`, given what its `own` stations are called. The rest are lost."""
        old = [at for at, name in enumerate(own) if name in others]
        new = [others.index(own[at]) for at in old]
        bands = range(len(self.bands))
        trips = np.zeros((len(bands), len(others), len(others)))
        trips[np.ix_(bands, new, new)] = self.trips[np.ix_(bands, old, old)]
        return replace(self, trips=trips)

    def _faults(self) -> list[str]:
        bands, trips = self.bands, self.trips
        if trips.ndim != 3 or trips.shape[1] != trips.shape[2] or bands.shape != (len(trips), 2):
            return ["needs a start, an end and a square origin-destination table for each band"]
        rules = {
            "needs at least one band": len(bands) > 0,
            "each band must end after it starts": np.isfinite(bands).all() and (np.diff(bands) > 0).all(),
            "passengers must be numbers, zero or more": np.isfinite(trips).all() and (trips >= 0).all(),
            "a trip must not end at the station where it starts": not trips.diagonal(0, 1, 2).any(),
        }
        return [rule for rule, kept in rules.items() if not kept]
