"""Where each station lies on a drawing of the track: the main path, then a band for each branch.

A level is a distance down the train graph, from 0 at the first station to 1 at the foot of the last band.
"""

from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from model.core.fields import Direction
from model.core.track import Track

# Between two bands there is room for the turnarounds and depot marks of the upper one.
GAP = 0.115
# All the gaps together take no more of the graph than this.
MAX_GAPS = 0.45
# A band is stretched to this share of the track's length, so that both of its ends can be named.
LEAST_BAND = 0.06


class Bands(NamedTuple):
    """`rows` has each band's stations and their levels. A branch's begins with its junction, repeated.

    `sections` has the levels of each section's two ends, in the up direction.
    """

    rows: tuple[dict[int, float], ...]
    sections: tuple[tuple[float, float], ...]

    def ends(self, section: int, direction: Direction) -> tuple[float, float]:
        """The levels at which a train enters and leaves a section."""
        lower, upper = self.sections[section]
        return (lower, upper) if direction == "up" else (upper, lower)

    def spans(self, sections: Iterable[int]) -> list[tuple[float, float]]:
        """The top and bottom of each unbroken piece that these sections make."""
        found: list[tuple[float, float]] = []
        for top, bottom in sorted(sorted(self.sections[section]) for section in sections):
            found.append((found.pop()[0] if found and found[-1][1] == top else top, bottom))
        return found


def band_stations(track: Track) -> list[list[int]]:
    """The main path's stations, and each branch's from its junction outward."""
    branches = [
        [track.index[name] for name in (branch.junction, *(station.name for station in branch.stations))]
        for branch in track.branches
    ]
    return [list(range(branches[0][1] if branches else len(track.names))), *branches]


@lru_cache(maxsize=16)
def bands_of(track: Track) -> Bands:
    members = band_stations(track)
    depths = [[abs(track.positions[at] - track.positions[band[0]]) for at in band] for band in members]
    least = LEAST_BAND * sum(depth[-1] for depth in depths)
    lengths = [max(least, depth[-1]) for depth in depths]
    gap = min(GAP, MAX_GAPS / max(1, len(track.branches)))
    scale = (1 - gap * len(track.branches)) / sum(lengths)
    rows, top = [], 0.0
    for band, depth, length in zip(members, depths, lengths, strict=True):
        levels = (round(top + scale * length * each / depth[-1], 6) for each in depth)
        rows.append(dict(zip(band, levels, strict=True)))
        top += scale * length + gap
    return _with_sections(track, rows)


def even_bands(track: Track) -> Bands:
    """Stations lie one apart, and bands two."""
    rows: list[dict[int, float]] = []
    for band in band_stations(track):
        top = max(rows[-1].values()) + 2 if rows else 0
        rows.append({station: top + at for at, station in enumerate(band)})
    return _with_sections(track, rows)


def _with_sections(track: Track, rows: list[dict[int, float]]) -> Bands:
    # A section has the number of its outer station less one, so these come in the sections' order.
    holders = (row for row in rows for _ in pairwise(row))
    sections = [(row[each.lower], row[each.upper]) for row, each in zip(holders, track.sections, strict=True)]
    return Bands(tuple(rows), tuple(sections))
