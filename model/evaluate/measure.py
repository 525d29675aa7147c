"""A plan's figures, worked out from its services alone."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import chain, pairwise, repeat
from operator import attrgetter
from typing import NamedTuple

from model.core.fields import AREAS, DIRECTIONS, Direction
from model.core.line import Line
from model.core.plan import Plan, Service
from model.core.scenario import Scenario
from model.core.timetable import Slot, running_order
from model.evaluate.stabling import EmptyMove, fleet_shares, most_stabled, most_standing, overnight_moves


class Headway(NamedTuple):
    """The gap that follows a service in one area."""

    service: Service
    line_time: int
    actual: int
    target: int


@dataclass(frozen=True)
class Measures:
    """Deviations are in seconds. Depots and terminals come in the up direction, unused ones too."""

    deviation_by_area: dict[int, int]
    worst_headway_error: int
    pull_outs_by_depot: dict[str, int]
    pull_ins_by_depot: dict[str, int]
    fleet_by_depot: dict[str, int]
    most_stabled: dict[str, int]
    most_standing: dict[str, int]
    overnight_moves: tuple[EmptyMove, ...]
    short_services: int
    train_km: float | None

    @property
    def deviation(self) -> int:
        return sum(self.deviation_by_area.values())

    @property
    def pull_outs(self) -> int:
        return sum(self.pull_outs_by_depot.values())

    @property
    def fleet(self) -> int:
        return sum(self.fleet_by_depot.values())

    @property
    def closing_stock(self) -> dict[str, int]:
        """The trains in each depot at the end of the day."""
        outs, ins = self.pull_outs_by_depot, self.pull_ins_by_depot
        return {
            depot: self.fleet_by_depot.get(depot, 0) - outs.get(depot, 0) + ins.get(depot, 0)
            for depot in outs | ins
        }


def measure(scenario: Scenario, plan: Plan) -> Measures:
    line = scenario.line
    orders = {direction: running_order(line, plan.services, direction) for direction in DIRECTIONS}
    errors = {
        area: [
            abs(headway.actual - headway.target)
            for direction, order in orders.items()
            for headway in headways_of(scenario, order, direction, area)
        ]
        for area in AREAS
    }
    trains = list(chains(plan).values())
    slots = [slot for order in orders.values() for slot in order]
    pull_outs = Counter(train[0].origin for train in trains)
    pull_ins = Counter(train[-1].destination for train in trains)
    shares = fleet_shares(scenario, trains)
    return Measures(
        deviation_by_area={area: sum(errors[area]) for area in AREAS},
        worst_headway_error=max(chain(*errors.values()), default=0),
        pull_outs_by_depot=_by_depot(line, pull_outs),
        pull_ins_by_depot=_by_depot(line, pull_ins),
        fleet_by_depot=_by_depot(line, shares),
        most_stabled=_by_depot(line, most_stabled(trains, shares)),
        most_standing=dict.fromkeys(line.terminals, 0) | most_standing(trains),
        overnight_moves=tuple(overnight_moves(line, pull_outs, pull_ins)),
        short_services=sum(slot.short for slot in slots),
        train_km=_train_km(line, slots) if line.has_km else None,
    )


def headways(scenario: Scenario, plan: Plan, direction: Direction, area: int) -> list[Headway]:
    """The gaps between all services (area 2) or between full-length ones (area 1), in time order."""
    return headways_of(scenario, running_order(scenario.line, plan.services, direction), direction, area)


def headways_of(scenario: Scenario, order: list[Slot], direction: Direction, area: int) -> list[Headway]:
    """As `headways`, for services that are already in running order."""
    targets = scenario.targets(direction, area)
    # In a faulty plan with too many services, the surplus takes the last target.
    with_targets = zip(order, chain(targets, repeat(targets[-1])), strict=False)
    in_area = [(slot, target) for slot, target in with_targets if area == 2 or not slot.short]
    return [
        Headway(earlier.service, earlier.line_time, later.line_time - earlier.line_time, target)
        for (earlier, target), (later, _) in pairwise(in_area)
    ]


def chains(plan: Plan) -> dict[int, list[Service]]:
    """Each train's services in time order, by chain number."""
    found = defaultdict(list)
    for service in sorted(plan.services, key=attrgetter("departure", "id")):
        found[service.chain].append(service)
    return dict(sorted(found.items()))


def _by_depot(line: Line, counts: Mapping[str, int]) -> dict[str, int]:
    depots = {terminal: 0 for terminal in line.terminals if line.has_depot(terminal)}
    return depots | {place: count for place, count in counts.items() if count}


def _train_km(line: Line, slots: Iterable[Slot]) -> float:
    km = dict(zip(line.names, line.positions, strict=True))
    return round(sum(abs(km[slot.service.destination] - km[slot.service.origin]) for slot in slots), 3)
