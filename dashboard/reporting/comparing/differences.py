"""The figures on which two plans are compared."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from dashboard.reporting.comparing.side import Side
from dashboard.reporting.wording import NO_FIGURE


class Quantity(NamedTuple):
    """`part_of` is the label of the figure that this one is a share of."""

    label: str
    value: float
    unit: str = ""
    decimals: int = 0
    part_of: str = ""

    def __str__(self) -> str:
        return f"{self.value:,.{self.decimals}f}{self.unit}"


class Difference(NamedTuple):
    """A row of the table, as text. A `part` is one share of the last row that is not one."""

    label: str
    left: str
    right: str
    change: str
    part: bool


def differences(left: Iterable[Quantity], right: Iterable[Quantity]) -> tuple[Difference, ...]:
    """A row for each figure that either side has; two lines may differ in depots, km and demand."""
    ours, theirs = ({(each.part_of, each.label): each for each in side} for side in (left, right))
    keys = list(ours | theirs)
    wholes = [label for part_of, label in keys if not part_of]
    keys.sort(key=lambda key: wholes.index(key[0] or key[1]))
    return tuple(_row(key, ours.get(key), theirs.get(key)) for key in keys)


def figures(side: Side) -> Iterator[Quantity]:
    yield from _train_figures(side)
    yield from _passenger_figures(side)


def _train_figures(side: Side) -> Iterator[Quantity]:
    measures = side.solved.measures
    yield Quantity("Fleet", measures.fleet)
    yield Quantity("Pull-outs", measures.pull_outs)
    for depot, count in measures.pull_outs_by_depot.items():
        yield Quantity(depot, count, part_of="Pull-outs")
    yield Quantity("Services", len(side.solved.plan.services))
    yield Quantity("Short", measures.short_services, part_of="Services")
    if measures.train_km is not None:
        yield Quantity("Train-km", measures.train_km)
    yield Quantity("Headway deviation", measures.deviation, " s")
    yield Quantity("Area 1", measures.deviation_by_area[1], " s", part_of="Headway deviation")
    yield Quantity("Area 2 (the zone)", measures.deviation_by_area[2], " s", part_of="Headway deviation")
    yield Quantity("Worst single error", measures.worst_headway_error, " s", part_of="Headway deviation")
    yield Quantity("Peak trains an hour", side.peak.zone.run, decimals=1)
    yield Quantity("Target", side.peak.zone.target, decimals=1, part_of="Peak trains an hour")
    yield Quantity("Outside the zone", side.peak.outside.run, decimals=1, part_of="Peak trains an hour")


def _passenger_figures(side: Side) -> Iterator[Quantity]:
    if totals := side.passengers:
        note = " (est.)" if side.estimated else ""
        yield Quantity(f"Mean wait{note}", totals.mean_wait, " s")
        yield Quantity(f"Peak load factor{note}", totals.peak_load_factor, decimals=2)
        yield Quantity(f"Left behind{note}", totals.left_behind)


def _row(key: tuple[str, str], left: Quantity | None, right: Quantity | None) -> Difference:
    part_of, label = key
    change = _change(left, right) if left and right else NO_FIGURE
    return Difference(label, str(left or NO_FIGURE), str(right or NO_FIGURE), change, part=bool(part_of))


def _change(left: Quantity, right: Quantity) -> str:
    """The difference of the figures as they are shown, so that each row adds up."""
    change = round(left.value, left.decimals) - round(right.value, left.decimals)
    sign = "+" if change > 0 else "−" if change < 0 else ""
    return f"{sign}{left._replace(value=abs(change))}"
