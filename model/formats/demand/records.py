"""What every layout of demand is read into."""

from dataclasses import dataclass, field
from typing import NamedTuple

from model.validation.errors import Faults

Period = tuple[int, int]


class Record(NamedTuple):
    """Passengers of one period, or of the whole day. A station's count has only one of the two ends.

    Stations and the `day` are as the file writes them. `groups` are the cells of other columns that tell
    this record from others, such as a ticket type.
    """

    period: Period | None
    origin: str | None
    destination: str | None
    day: str
    groups: tuple[str, ...]
    passengers: float


@dataclass
class Layout:
    """`places` says where the file first names each station."""

    records: list[Record] = field(default_factory=list)
    are_counts: bool = False
    places: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    faults: Faults = field(default_factory=Faults)


def is_same_sum(total: float, parts: float) -> bool:
    """Allowing for parts that were rounded."""
    return total > 0 and abs(total - parts) <= total / 500
