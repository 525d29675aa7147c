"""A part of the day, and the headways wanted in it."""

from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import AfterValidator, Field, ValidatorFunctionWrapHandler, WrapValidator

from model.core.clock import clock
from model.core.fields import Count, Direction, EachWay, Name, Number, PositiveSeconds, TimeOfDay
from model.core.track import TrackArea
from model.validation.records import CrossChecked

NO_SERVICE = "none"


def _or_no_service(value: Any, as_seconds: ValidatorFunctionWrapHandler) -> Any:
    return NO_SERVICE if isinstance(value, str) and value.strip().lower() == NO_SERVICE else as_seconds(value)


class _HashableDict(dict[str, Any]):
    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))


Target = Annotated[PositiveSeconds, WrapValidator(_or_no_service)]
Targets = Annotated[dict[Name, EachWay[Target]], AfterValidator(_HashableDict)]


class Interval(CrossChecked):
    """Format 1 has the two areas' headways and `services`; format 2 has the keys after those."""

    start: TimeOfDay
    end: TimeOfDay
    area2_headway: EachWay[PositiveSeconds] | None = None
    area1_headway: EachWay[PositiveSeconds] | None = None
    services: EachWay[Count] | None = None
    headways: Targets | None = None
    running: Annotated[Number, Field(ge=0.1, le=10)] | None = None
    patterns: tuple[Name, ...] | None = None

    def target(self, area: TrackArea, direction: Direction) -> int | None:
        """The headway wanted, in seconds. None where no service is."""
        seconds = (self.headways[area.name] if self.headways else self.zone_headway(area.number))[direction]
        return None if seconds == NO_SERVICE else seconds

    def zone_headway(self, area: int) -> EachWay[int]:
        """The target of the paper's area 1 or 2."""
        headway = self.area1_headway if area == 1 else self.area2_headway
        if headway is None:
            raise AttributeError("only an interval of format 1 has the paper's two areas")
        return headway

    def cross_checks(self) -> list[Iterator[str]]:
        return [self._order_faults()]

    def _order_faults(self) -> Iterator[str]:
        if self.end <= self.start:
            yield (
                f"ends at {clock(self.end)}, which is not after its start at {clock(self.start)}"
                " (past midnight, count on: 25:00 for 01:00)"
            )
