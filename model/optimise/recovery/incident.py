"""What went wrong, and when. Services go by id and stations by name."""

from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from model.core.clock import DAY, clock, duration, parse_clock
from model.core.fields import LONGEST_NAME, Name, PositiveSeconds, Seconds
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.validation.errors import InputError
from model.validation.phrases import did_you_mean, listed
from model.validation.records import Frozen

DEFAULT_TOLERANCE = 300
_MAX_OF_A_KIND = 50


def _seconds(time: Any) -> Any:
    return parse_clock(time) if isinstance(time, str) else time


_Moment = Annotated[int, Field(strict=True, ge=0, le=1000 * DAY), BeforeValidator(_seconds)]
_Id = Annotated[str, Field(max_length=LONGEST_NAME)]


class Closure(Frozen):
    """No train leaves a station onto the track `between` these two, either way, before `until`."""

    between: tuple[Name, Name]
    until: _Moment


class Hold(Frozen):
    """The service leaves its next stop so many `seconds` late."""

    service: _Id
    seconds: PositiveSeconds


class Incident(Frozen):
    """All of it starts `at` one time. The trains that run the services in `withdraw` leave service.

    Delays within the `tolerance` count for little, and never cause a cancellation by themselves.
    """

    at: _Moment
    close: tuple[Closure, ...] = Field((), max_length=_MAX_OF_A_KIND)
    hold: tuple[Hold, ...] = Field((), max_length=_MAX_OF_A_KIND)
    withdraw: tuple[_Id, ...] = Field((), max_length=_MAX_OF_A_KIND)
    tolerance: Seconds = DEFAULT_TOLERANCE

    @property
    def description(self) -> str:
        """`At 08:00, Birch to Cedar closes until 08:30 and U012 is held for 3:00`."""
        events = [
            *(f"{' to '.join(each.between)} closes until {clock(each.until)}" for each in self.close),
            *(f"{each.service} is held for {duration(each.seconds)}" for each in self.hold),
            *(f"the train of {name} is withdrawn" for name in dict.fromkeys(self.withdraw)),
        ]
        return f"At {clock(self.at)}, {listed(events)}"

    @property
    def lasting(self) -> int:
        """The seconds until every closure has ended, or of the longest hold if that is more."""
        held = (sum(each.seconds for each in self.hold if each.service == one.service) for one in self.hold)
        return max((*(each.until - self.at for each in self.close), *held), default=0)

    def require_possible(self, scenario: Scenario, plan: Plan) -> None:
        """Raises `InputError`, naming all that cannot happen to this timetable."""
        if faults := [*self._time_faults(plan), *self._closure_faults(scenario), *self._service_faults(plan)]:
            raise InputError(*dict.fromkeys(faults))

    def _time_faults(self, plan: Plan) -> Iterator[str]:
        if not (self.close or self.hold or self.withdraw):
            yield "Nothing happens: close a section, hold a service or withdraw a train."
        if self.at >= (end := max((each.arrival for each in plan.services), default=0)):
            yield f"By {clock(self.at)} the day is over: the last service arrives at {clock(end)}."
        start = min((each.departure for each in plan.services), default=0)
        if self.at + DAY < end and max([self.at, *(each.until for each in self.close)]) < start:
            yield (
                f"Nothing runs until {clock(start)}. For {clock(self.at)} after midnight, write "
                f"{clock(self.at + DAY)}."
            )

    def _closure_faults(self, scenario: Scenario) -> Iterator[str]:
        names = scenario.track.names
        for closure in self.close:
            for name in (name for name in closure.between if name not in names):
                yield f'"{name}" is not a station{did_you_mean(name, names) or "."}'
            if closure.between[0] == closure.between[1]:
                yield f'A closure needs two different stations, not "{closure.between[0]}" twice.'
            if closure.until <= self.at:
                next_day = f" For the next morning, write {clock(closure.until + DAY)}."
                yield (
                    f"A closure that starts at {clock(self.at)} cannot end at {clock(closure.until)}."
                    + next_day * (0 < closure.until + DAY - self.at < DAY / 2)
                )
            elif closure.until > self.at + DAY:
                yield f"A closure can last 24 hours at most, so not until {clock(closure.until)}."

    def _service_faults(self, plan: Plan) -> Iterator[str]:
        arrivals = {each.id: each.arrival for each in plan.services}
        for name in (*(each.service for each in self.hold), *self.withdraw):
            if name not in arrivals:
                yield f'The timetable has no service "{name}"{did_you_mean(name, arrivals) or "."}'
            elif arrivals[name] <= self.at:
                yield f"{name} has finished by {clock(self.at)}: it arrived at {clock(arrivals[name])}."
