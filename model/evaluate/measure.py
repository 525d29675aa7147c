"""A timetable's figures, worked out from its services alone."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import chain
from operator import attrgetter

from model.core.clock import HOUR
from model.core.fields import DIRECTIONS
from model.core.plan import Plan, Service
from model.core.scenario import Scenario
from model.core.timetable import ServiceGroup, service_groups
from model.core.track import Track
from model.evaluate.headways import Gaps, all_headways, edge_errors
from model.evaluate.stabling import (
    EmptyMove,
    fleet_shares,
    most_out_at_once,
    most_stabled,
    most_standing,
    overnight_moves,
)

_USUAL_RESERVE = 1.25


@dataclass(frozen=True)
class Measures:
    """Deviations are in seconds. Depots and terminals come in the track's order, unused ones too.

    `services` carry passengers and `empty_runs` do not; both count in train-km and running hours.
    Train-hours run from each pull-out to its pull-in. `shortfall` is the deviation over the targets.
    """

    deviation_by_area: dict[int, int]
    shortfall: int
    worst_headway_error: int
    pull_outs_by_depot: dict[str, int]
    pull_ins_by_depot: dict[str, int]
    fleet_by_depot: dict[str, int]
    most_stabled: dict[str, int]
    most_standing: dict[str, int]
    overnight_moves: tuple[EmptyMove, ...]
    most_out_at_once: int
    services: int
    short_services: int
    empty_runs: int
    train_hours: float
    running_hours: float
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
    def lacks_empty_runs(self) -> bool:
        return lacks_empty_runs(self.fleet, self.most_out_at_once)

    @property
    def closing_stock(self) -> dict[str, int]:
        """The trains in each depot at the end of the day."""
        outs, ins = self.pull_outs_by_depot, self.pull_ins_by_depot
        return {
            depot: self.fleet_by_depot.get(depot, 0) - outs.get(depot, 0) + ins.get(depot, 0)
            for depot in outs | ins
        }


def lacks_empty_runs(fleet: int, most_out: int) -> bool:
    """Whether the fleet is so far above the most trains out at once that empty runs must be missing."""
    return fleet > _USUAL_RESERVE * most_out + 2


def measure(scenario: Scenario, plan: Plan, gaps: Gaps | None = None) -> Measures:
    """`gaps` are its `all_headways`, for a caller that has them already."""
    gaps = gaps or all_headways(scenario, plan)
    track, groups = scenario.track, service_groups(scenario, plan.services)
    errors = {
        area.number: [gap.error for way in DIRECTIONS for gap in gaps[way, area.number]]
        for area in track.areas
    }
    edges = edge_errors(scenario, plan)
    trains = list(chains(plan).values())
    pull_outs = Counter(train[0].origin for train in trains)
    pull_ins = Counter(train[-1].destination for train in trains)
    shares = fleet_shares(scenario, trains)
    empty_runs = sum(len(group.services) for group in groups if group.empty)
    return Measures(
        deviation_by_area={area: sum(errors[area]) + edge for area, edge in edges.items()},
        shortfall=sum(edges.values()) + sum(gap.over for each in gaps.values() for gap in each),
        worst_headway_error=max(chain(*errors.values()), default=0),
        pull_outs_by_depot=_by_depot(track, pull_outs),
        pull_ins_by_depot=_by_depot(track, pull_ins),
        fleet_by_depot=_by_depot(track, shares),
        most_stabled=_by_depot(track, most_stabled(trains, shares)),
        most_standing=dict.fromkeys(track.terminals, 0) | most_standing(trains),
        overnight_moves=tuple(overnight_moves(track, pull_outs, pull_ins)),
        most_out_at_once=most_out_at_once(trains),
        services=len(plan.services) - empty_runs,
        short_services=sum(len(group.services) for group in groups if group.short),
        empty_runs=empty_runs,
        train_hours=sum(train[-1].arrival - train[0].departure for train in trains) / HOUR,
        running_hours=sum(service.arrival - service.departure for service in plan.services) / HOUR,
        train_km=_train_km(track, groups) if track.has_km else None,
    )


def chains(plan: Plan) -> dict[int, list[Service]]:
    """Each train's services in time order, by chain number."""
    found = defaultdict(list)
    for service in sorted(plan.services, key=attrgetter("departure", "id")):
        found[service.chain].append(service)
    return dict(sorted(found.items()))


def _by_depot(track: Track, counts: Mapping[str, int]) -> dict[str, int]:
    depots = {terminal: 0 for terminal in track.terminals if track.has_depot(terminal)}
    return depots | {place: count for place, count in counts.items() if count}


def _train_km(track: Track, groups: Iterable[ServiceGroup]) -> float:
    km = track.positions
    trips = ((group.stretch.stations, len(group.services)) for group in groups)
    return round(sum(count * abs(km[way[-1]] - km[way[0]]) for way, count in trips), 3)
