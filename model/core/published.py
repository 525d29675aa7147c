"""The timetable that an operator runs today. Unlike a plan's, its trips keep no common pattern of times."""

import datetime
from typing import TYPE_CHECKING, Any, Self

from pydantic import Field

from model.core.fields import Format
from model.core.plan import Call, Service
from model.core.scenario import MAX_SERVICES
from model.validation.messages import validated
from model.validation.records import Frozen

if TYPE_CHECKING:
    from pandas import DataFrame


class PublishedTrip(Service):
    """`calls` are those on the main path. A trip on a branch may start or end elsewhere, or have none."""

    calls: tuple[Call, ...]


class Published(Frozen):
    """One route on one date. `stations` are those of the main path, in the up direction."""

    format: Format = 1
    route: str
    date: datetime.date
    stations: tuple[str, ...]
    trips: tuple[PublishedTrip, ...] = Field(min_length=1, max_length=2 * MAX_SERVICES)
    fleet: int
    chains_inferred: bool

    @classmethod
    def from_dict(cls, data: Any, source: str = "") -> Self:
        """Raises `InputError`, naming every fault."""
        return validated(cls, data, source)

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON values."""
        return self.model_dump(mode="json")

    @property
    def pull_outs(self) -> int:
        return len({trip.chain for trip in self.trips})

    def stop_times(self) -> "DataFrame":
        """A row for each call, with the columns that `timetable.stop_times` gives for a plan."""
        place = {name: index for index, name in enumerate(self.stations)}
        rows = [
            (trip.id, trip.direction, trip.chain, station, place[station], arrival, departure)
            for trip in self.trips
            for station, arrival, departure in trip.calls
            if station in place
        ]
        from pandas import DataFrame

        return DataFrame(
            rows,
            columns=["service", "direction", "chain", "station", "station_index", "arrival", "departure"],
        )
