"""Estimate demand from a daily total, with a gravity model."""

import numpy as np
from pydantic import Field

from model.core.arrays import Floats
from model.core.fields import Format, Name, TimeOfDay
from model.core.scenario import Share
from model.passengers.demand import Demand
from model.validation.records import Frozen


class Catchment(Frozen):
    """A station, and how much of the line's homes and jobs it serves, on any scale."""

    name: Name
    km: float
    homes: float = Field(ge=0)
    jobs: float = Field(ge=0)


class Band(Frozen):
    """A part of the day: its weight in the day's passengers, and the share of them bound for work."""

    start: TimeOfDay
    end: TimeOfDay
    weight: float = Field(ge=0)
    to_work: Share


class Gravity(Frozen):
    """The assumptions behind an estimate. The classes mirror the estimate's file."""

    format: Format = 1
    label: Name
    passengers: float = Field(gt=0)
    decay_km: float = Field(gt=0)
    walk_km: float = Field(gt=0)
    bands: tuple[Band, ...]
    stations: tuple[Catchment, ...]

    def demand(self) -> Demand:
        """Each band's passengers, split between trips to work and the same trips in reverse."""
        commutes = self._commutes()
        weights = np.array([band.weight for band in self.bands])
        mixes = np.array([band.to_work * commutes + (1 - band.to_work) * commutes.T for band in self.bands])
        return Demand(
            bands=np.array([(band.start, band.end) for band in self.bands]),
            trips=self.passengers * (weights / weights.sum())[:, None, None] * mixes,
            estimated=True,
            label=self.label,
        )

    def _commutes(self) -> Floats:
        """The share of trips to work between each pair: homes x jobs, less for far and for walkable."""
        km, homes, jobs = np.array([(place.km, place.homes, place.jobs) for place in self.stations]).T
        distance = np.abs(km[:, None] - km)
        pull = (
            np.outer(homes, jobs) * np.exp(-distance / self.decay_km) * (1 - np.exp(-distance / self.walk_km))
        )
        return pull / pull.sum()
