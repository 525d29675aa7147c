"""A timetable under examination, with what several rules need to know about it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from model.core.fields import DIRECTIONS, Direction
from model.core.plan import Plan, Service
from model.core.scenario import Scenario
from model.core.timetable import ServiceGroup, service_groups
from model.evaluate.headways import Gaps, all_headways
from model.evaluate.measure import Measures, chains, measure
from model.evaluate.running_order import Slot, running_order


@dataclass(frozen=True)
class Case:
    scenario: Scenario
    plan: Plan

    @property
    def is_the_papers(self) -> bool:
        """Whether the paper's rules bind it, as well as the operating rules."""
        return self.scenario.has_zone and self.plan.format == 1

    @cached_property
    def groups(self) -> tuple[ServiceGroup, ...]:
        """Of the services that keep the `route` rule."""
        groups = service_groups(self.scenario, self.plan.services)
        if not self.is_the_papers:
            return groups
        allowed = [set(pattern.between) for pattern in self.scenario.track.patterns]
        return tuple(
            each for each in groups if {each.services[0].origin, each.services[0].destination} in allowed
        )

    @cached_property
    def orders(self) -> dict[Direction, list[Slot]]:
        """Only on the paper's line."""
        return {way: running_order(self.scenario.line, self.plan.services, way) for way in DIRECTIONS}

    @cached_property
    def all_placed(self) -> bool:
        return sum(len(group.services) for group in self.groups) == len(self.plan.services)

    @cached_property
    def chains(self) -> dict[int, list[Service]]:
        return chains(self.plan)

    @cached_property
    def gaps(self) -> Gaps:
        return all_headways(self.scenario, self.plan)

    @cached_property
    def measured(self) -> Measures:
        return measure(self.scenario, self.plan, self.gaps)


class Breach(NamedTuple):
    """A message, with the services that it is about, and where and when it happens."""

    message: str
    services: Sequence[Service]
    station: str | None
    time: int


# Gives each breach: only a message, if it has no place in the timetable.
Rule = Callable[[Case], Iterator[Breach | str]]
