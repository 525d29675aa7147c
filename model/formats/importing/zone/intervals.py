"""The intervals of a format 1 scenario, whose headways and counts follow the published service."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from statistics import median_low
from typing import Any, NamedTuple

from model.core.clock import clock
from model.core.fields import DIRECTIONS, LONGEST_DURATION, Direction
from model.formats.importing.zone.cuts import interval_cuts
from model.formats.importing.zone.sequences import Services

_LONGEST_BLOCK = 3  # a full-length service and the short ones after it
_MAX_DRIFT = 0.25  # of a headway, by which targets may put a service off its published time


class _Part(NamedTuple):
    """One direction's share of an interval. `through` counts its services that run beyond the zone."""

    start: int
    services: int
    headway: int
    through: int
    odd: bool


def interval_rows(services: Mapping[Direction, Services]) -> tuple[list[dict[str, Any]], int]:
    """The intervals as a scenario file lists them, and the longest target that is a regular headway."""
    cuts = interval_cuts(services)
    pairs = list(zip(*(_parts(services[way], cuts[way]) for way in DIRECTIONS), strict=True))
    rows: list[dict[str, Any]] = []
    edges: list[int] = []
    for pair in pairs:
        parts = dict(zip(DIRECTIONS, pair, strict=True))
        targets = {
            "area2_headway": {way: part.headway for way, part in parts.items()},
            "area1_headway": dict(zip(DIRECTIONS, _area1_headways(pair), strict=True)),
        }
        if not (rows and rows[-1].items() >= targets.items()):
            start = min(part.start for part in pair)
            edges.append(start - start % 60 if edges and start - start % 60 > edges[-1] else start)
            rows.append(targets | {"services": dict.fromkeys(DIRECTIONS, 0)})
        for way, part in parts.items():
            rows[-1]["services"][way] += part.services
    for way in DIRECTIONS:
        rows[-1]["services"][way] += 1
    hours = pairwise([*edges, services["up"].times[-1]])
    rows = [
        {"start": clock(start), "end": clock(end)} | row
        for (start, end), row in zip(hours, rows, strict=True)
    ]
    regular = [
        headway
        for pair in pairs
        for part, headway in zip(pair, _area1_headways(pair), strict=True)
        if not part.odd
    ]
    return rows, max(regular, default=0)


def _area1_headways(pair: Sequence[_Part]) -> list[int]:
    """Whole multiples of area 2's, which a plan can keep; alike both ways, as short trains come back."""
    regular = [part for part in pair if not part.odd]
    services, through = sum(part.services for part in regular), sum(part.through for part in regular)
    ratio = min(range(1, _LONGEST_BLOCK + 1), key=lambda size: abs(services / size - through))
    return [min(LONGEST_DURATION, part.headway * (1 if part.odd else ratio)) for part in pair]


def _parts(services: Services, cuts: list[int]) -> Iterator[_Part]:
    """The headway really run, unless that would lead away from the published times: then the mean."""
    times = services.times
    planned = times[0]
    for first, end in pairwise(cuts):
        count = end - first
        headway = median_low([after - before for before, after in pairwise(times[first : end + 1])])
        odd = count == 1 and first in services.odd
        if not odd and abs(planned + count * headway - times[end]) > _MAX_DRIFT * headway:
            mean = (times[end] - times[first]) / count
            # Making up the drift must not change a short interval's headway beyond recognition.
            headway = max(1, round(min(max((times[end] - planned) / count, 0.95 * mean), 1.05 * mean)))
        planned += count * headway
        through = sum(services.through[first:end])
        yield _Part(times[first], count, min(LONGEST_DURATION, headway), through, odd)
