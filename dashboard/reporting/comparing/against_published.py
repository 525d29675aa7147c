"""The verdict and the figures of a comparison in which a side is a published timetable."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from operator import attrgetter
from statistics import median_low

from dashboard.reporting.comparing.differences import Quantity, figures
from dashboard.reporting.comparing.published_side import TODAY, PublishedSide
from dashboard.reporting.comparing.side import AnySide
from dashboard.reporting.comparing.verdict import ON_SCREEN, PHRASES
from dashboard.reporting.wording import seconds, trains
from model.core.clock import HOUR

# A smaller difference in turnaround, in seconds, is left to the table.
LEAST_TURNAROUND = 15


def verdict_on_published(left: AnySide, right: AnySide) -> str:
    """The two fleets, the published one first, and then what might explain the gap."""
    today, other = (left, right) if isinstance(left, PublishedSide) else (right, left)
    fleets = (
        f"{_name(today)} {_about(today)}{trains(today.fleet)}; {_name(other)} {_about(other)}{other.fleet:,}"
    )
    fleets = fleets[0].upper() + fleets[1:]
    if today.scenario.line.names != other.scenario.line.names:
        return f"{fleets}, on another line."
    services = _against(len(other.services), len(today.services), f"{len(other.services):,} services")
    most = busiest_hour(other)
    busiest = _against(most, busiest_hour(today), f"{trains(most)} one way in the busiest hour")
    service = f"It runs {services}, and {busiest}"
    ours, theirs = median_turnaround(other), median_turnaround(today)
    if ours is not None and theirs is not None and abs(ours - theirs) >= LEAST_TURNAROUND:
        service += f"; its median turnaround is {seconds(ours)} against {seconds(theirs)}"
    return f"{fleets}. {service}."


def figures_beside_published(side: AnySide) -> Iterator[Quantity]:
    """A side's own figures, and two more that need no targets, so that both kinds of side have them."""
    yield from _published_figures(side) if isinstance(side, PublishedSide) else figures(side)
    yield Quantity("Trains in the busiest hour", busiest_hour(side))
    if (turnaround := median_turnaround(side)) is not None:
        yield Quantity("Median turnaround", turnaround, " s")


def busiest_hour(side: AnySide) -> int:
    """The most trains that call at one station, one way, within any sixty minutes."""
    groups = side.stop_times().groupby(["station", "direction"])["departure"]
    return max(
        bisect_left(times, time + HOUR) - at
        for times in (sorted(group) for _, group in groups)
        for at, time in enumerate(times)
    )


def median_turnaround(side: AnySide) -> int | None:
    waits = [
        after.departure - before.arrival
        for before, after in pairwise(sorted(side.services, key=attrgetter("chain", "departure")))
        if before.chain == after.chain and before.destination == after.origin
    ]
    return median_low(waits) if waits else None


def _published_figures(side: PublishedSide) -> Iterator[Quantity]:
    mark = " est." if side.published.chains_inferred else ""
    yield Quantity("Fleet", side.fleet, mark)
    yield Quantity("Pull-outs", side.published.pull_outs, mark)
    for place, count in _pull_outs(side).items():
        yield Quantity(place, count, part_of="Pull-outs")
    yield Quantity("Services", len(side.services))
    yield Quantity("Short", side.short_services, part_of="Services")
    if side.scenario.line.has_km:
        yield Quantity("Train-km", _train_km(side))


def _pull_outs(side: PublishedSide) -> Counter[str]:
    """By terminal. Published trains may also start from sidings along the line."""
    terminals = side.scenario.line.terminals
    latest_first = sorted(side.services, key=attrgetter("departure"), reverse=True)
    origins = {trip.chain: trip.origin for trip in latest_first}.values()
    counts = Counter(dict.fromkeys(terminals, 0))
    counts.update(origin if origin in terminals else "Other stations" for origin in origins)
    return counts


def _train_km(side: PublishedSide) -> float:
    """On the main path, as a plan's are."""
    line = side.scenario.line
    km = dict(zip(line.names, line.positions, strict=True))
    paths = ([km[call.station] for call in trip.calls if call.station in km] for trip in side.services)
    return sum(abs(end - start) for path in paths for start, end in pairwise(path))


def _against(ours: int, theirs: int, phrase: str) -> str:
    return f"the same {phrase}" if ours == theirs else f"{phrase} against {theirs:,}"


def _name(side: AnySide) -> str:
    return (PHRASES | {TODAY: "today", ON_SCREEN: "this plan"}).get(side.label, f"“{side.label}”")


def _about(side: AnySide) -> str:
    return "an estimated " if isinstance(side, PublishedSide) and side.published.chains_inferred else ""
