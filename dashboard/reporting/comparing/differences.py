"""The figures on which two timetables are compared."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dashboard.reporting.comparing.coverage import share_areas, share_passengers, share_peak
from dashboard.reporting.comparing.retiming import Waits
from dashboard.reporting.comparing.side import Side
from model.core.clock import duration
from model.evaluate.delays import HOLD, Delays

# More parts than these would not leave the table on one screen.
MAX_DEPOT_ROWS = 4
MAX_AREA_ROWS = 3
OTHER_DEPOTS = "Other stations"
DELAY_LABELS = ("Punctual (simulated)", f"A {duration(HOLD)} hold dies out in")
_DURATION = "min:s"


class Quantity(NamedTuple):
    """`part_of` labels the figure under which this one stands. It is `inferred` if its chains are."""

    label: str
    value: float
    unit: str = ""
    decimals: int = 0
    part_of: str = ""
    inferred: bool = False

    def __str__(self) -> str:
        number = f"{self.value:,.{self.decimals}f}{self.unit}"
        return (duration(self.value) if self.unit == _DURATION else number) + " est." * self.inferred


class Difference(NamedTuple):
    """A row of the table, as text. A `part` belongs under the last row that is not one."""

    label: str
    left: str
    right: str
    change: str
    part: bool


def differences(left: Side, right: Side) -> tuple[Difference, ...]:
    """A row for each figure that both sides have, and that means the same on both."""
    ours, theirs = (
        {(each.part_of, each.label): each for each in _figures(side, left, right)} for side in (left, right)
    )
    return tuple(_row(ours[key], theirs[key]) for key in ours if key in theirs)


def assumed_wait_row(waits: Waits) -> Difference:
    return _row(*(Quantity("Mean wait (est.)", each, _DURATION) for each in (waits.later, waits.earlier)))


def delay_rows(left: Delays, right: Delays) -> tuple[Difference, Difference]:
    punctual, hold = DELAY_LABELS
    return (
        _row(*(Quantity(punctual, 100 * each.punctuality, "%", decimals=1) for each in (left, right))),
        _row(*(Quantity(hold, each.hold_lasts, _DURATION, part_of=punctual) for each in (left, right))),
    )


def _figures(side: Side, left: Side, right: Side) -> Iterator[Quantity]:
    yield from _train_figures(side, (left, right))
    if share_areas(left, right):
        yield from _deviation_figures(side, named_by=left)
    if share_peak(left, right):
        yield Quantity("Peak trains an hour", side.peak.zone.run, decimals=1)
        yield Quantity("Target", side.peak.zone.target, decimals=1, part_of="Peak trains an hour")
        if side.scenario.has_zone:
            yield Quantity(
                "Outside the zone", side.peak.areas[1].run, decimals=1, part_of="Peak trains an hour"
            )
    else:
        yield Quantity("Trains in the busiest hour", side.busiest_hour)
    if share_passengers(left, right):
        yield from _passenger_figures(side, estimated=left.estimated or right.estimated)
        if side.passengers and any(each.passengers and each.passengers.no_service for each in (left, right)):
            note = " (est.)" * (left.estimated or right.estimated)
            yield Quantity(f"No train goes there{note}", side.passengers.no_service)


def _train_figures(side: Side, both: Sequence[Side]) -> Iterator[Quantity]:
    measures, inferred = side.solved.measures, side.solved.plan.chains_inferred
    yield Quantity("Fleet", measures.fleet, inferred=inferred)
    yield Quantity("Most out at once", measures.most_out_at_once, part_of="Fleet", inferred=inferred)
    yield Quantity("Pull-outs", measures.pull_outs, inferred=inferred)
    for label, depots in _depot_rows(both):
        count = sum(measures.pull_outs_by_depot.get(depot, 0) for depot in depots)
        yield Quantity(label, count, part_of="Pull-outs", inferred=inferred)
    yield Quantity("Services", measures.services)
    yield Quantity("Short", measures.short_services, part_of="Services")
    if any(each.solved.measures.empty_runs for each in both):
        yield Quantity("Empty runs", measures.empty_runs)
    if measures.train_km is not None:
        yield Quantity("Train-km", measures.train_km)
    yield Quantity("Train-hours", measures.train_hours, decimals=1, inferred=inferred)
    if side.median_turnaround is not None:
        yield Quantity(
            "Median turnaround", side.median_turnaround, _DURATION, part_of="Train-hours", inferred=inferred
        )


def _depot_rows(both: Sequence[Side]) -> list[tuple[str, list[str]]]:
    """Each row's label and depots: those of either side, with the least used together if there are many."""
    used: Counter[str] = Counter()
    for side in both:
        used.update(side.solved.measures.pull_outs_by_depot)
    if len(used) <= MAX_DEPOT_ROWS:
        return [(depot, [depot]) for depot in used]
    busiest = dict(used.most_common(MAX_DEPOT_ROWS - 1))
    others = [depot for depot in used if depot not in busiest]
    return [*((depot, [depot]) for depot in used if depot in busiest), (OTHER_DEPOTS, others)]


def _deviation_figures(side: Side, named_by: Side) -> Iterator[Quantity]:
    measures, areas = side.solved.measures, named_by.scenario.track.areas
    yield Quantity("Worst gap over target", side.solved.worst_gap_over_target, _DURATION)
    yield Quantity("Headway deviation", measures.deviation, " s")
    for area in areas if 1 < len(areas) <= MAX_AREA_ROWS else ():
        label = area.name + " (the zone)" * (side.scenario.has_zone and area.number == 2)
        yield Quantity(label, measures.deviation_by_area[area.number], " s", part_of="Headway deviation")


def _passenger_figures(side: Side, *, estimated: bool) -> Iterator[Quantity]:
    if totals := side.passengers:
        note = " (est.)" if estimated else ""
        yield Quantity(f"Mean wait{note}", totals.mean_wait, _DURATION)
        yield Quantity(f"Peak load factor{note}", totals.peak_load_factor, decimals=2)
        yield Quantity(f"Left behind{note}", totals.left_behind)


def _row(left: Quantity, right: Quantity) -> Difference:
    return Difference(left.label, str(left), str(right), _change(left, right), part=bool(left.part_of))


def _change(left: Quantity, right: Quantity) -> str:
    """The difference of the figures as they are shown, so that each row adds up."""
    change = round(left.value, left.decimals) - round(right.value, left.decimals)
    sign = "+" if change > 0 else "−" if change < 0 else ""
    return f"{sign}{left._replace(value=abs(change), inferred=left.inferred or right.inferred)}"
