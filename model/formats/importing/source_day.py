"""One day of an operator's trips as a reader found them, before there is any track."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


class Visit(NamedTuple):
    """`distance` is how far the trip has come, in any unit. Passengers use only an `open` visit."""

    station: str
    arrival: int
    departure: int
    distance: float | None = None
    open: bool = True


@dataclass(frozen=True)
class Trip:
    """It has two visits or more, and its times never go back.

    Trips of one `block` are run by one train, in time order; it is empty where the source does not say.
    With `from_elsewhere`, that train has just run a trip that is not in this day, such as another route's.
    `direction_id` is "0" for up, "1" for down, or empty. Only Turnback's own workbook has `locked` trips.
    """

    id: str
    block: str
    direction_id: str
    visits: tuple[Visit, ...]
    from_elsewhere: bool = False
    locked: bool = False

    @property
    def departure(self) -> int:
        return self.visits[0].departure

    @property
    def arrival(self) -> int:
        return self.visits[-1].arrival

    @property
    def stations(self) -> tuple[str, ...]:
        return tuple(visit.station for visit in self.visits)


class Site(NamedTuple):
    """Where a station is, as far as the source says: in degrees, or as a kilometre post."""

    lat: float | None = None
    lon: float | None = None
    km: float | None = None


@dataclass
class Notes:
    """Sentences for the user. A doubt could change the fleet; an assumption is routine."""

    doubts: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class SourceDay:
    """`name` is that of the scenario to be. `trips` are in order of departure; `sites` go by station.

    `operator` has the keys of a scenario's `[operator]` table.
    """

    name: str
    trips: Sequence[Trip]
    sites: Mapping[str, Site] = field(default_factory=dict)
    operator: Mapping[str, str] = field(default_factory=dict)
