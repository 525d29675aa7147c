"""Areas follow the patterns: they divide where trains turn or the track forks, and join where that ends."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from model.core.fields import DIRECTIONS
from model.core.interval import NO_SERVICE, Interval
from model.core.scenario import Scenario
from model.core.stretch_names import StretchNames, numbered
from model.core.track import Track, TrackArea
from model.editing.edited import Edited, Successors
from model.validation.phrases import listed


@dataclass
class _Piece:
    """An area after an edit. `sources` are the earlier areas that it has track of; new track has none."""

    ends: list[str]
    sources: list[TrackArea]


def with_areas_followed(before: Scenario, after: Scenario, nearest: Successors, cuts: set[str]) -> Edited:
    """`after`, with the areas and targets of `before` fitted to its track and patterns.

    `nearest` has a place on the new track for every old station. Areas also divide at `cuts`.
    """
    old, track = before.track, after.track
    was_dividing = {nearest[name] for name in _dividing(old)}
    pieces = _pieces(track, _owners(old, track, nearest), cuts, was_dividing)
    order = {area: at for at, area in enumerate(old.areas)}
    pieces.sort(key=lambda piece: min(map(order.__getitem__, piece.sources), default=len(order)))
    names = numbered(_names(old, track, pieces))
    intervals = [
        row
        | {
            "headways": {
                name: _target(interval, old, piece) for name, piece in zip(names, pieces, strict=True)
            }
        }
        for row, interval in zip(after.to_dict()["interval"], before.intervals, strict=True)
    ]
    areas = [{"name": name, "between": piece.ends} for name, piece in zip(names, pieces, strict=True)]
    return Edited(after.changed(area=areas, interval=intervals), tuple(_notes(old, names, pieces)))


def _dividing(track: Track) -> set[str]:
    return {name for each in track.patterns for name in each.between} | {
        each.junction for each in track.branches
    }


def _sections(track: Track, stretches: Iterable[Iterable[str]]) -> set[int]:
    return {max(pair) - 1 for ends in stretches for pair in pairwise(track.way(*ends))}


def _ends(track: Track, area: TrackArea) -> list[str]:
    return [track.names[at] for at in area.stretches[0]]


def _owners(old: Track, track: Track, nearest: Successors) -> dict[int, TrackArea | None]:
    """The sections that areas must cover, each with its earlier area, or None if it is newly served."""
    served = _sections(track, (each.between for each in track.patterns))
    was_served = _sections(track, (map(nearest.__getitem__, each.between) for each in old.patterns))
    owners: dict[int, TrackArea | None] = dict.fromkeys(served - was_served)
    for area in old.areas:
        sections = _sections(track, [map(nearest.__getitem__, _ends(old, area))])
        owners |= dict.fromkeys(sections - (was_served - served), area)
    return owners


def _pieces(
    track: Track, owners: dict[int, TrackArea | None], cuts: set[str], was_dividing: set[str]
) -> list[_Piece]:
    dividing = _dividing(track)
    cuts = cuts | (dividing - was_dividing)
    pieces: list[_Piece] = []
    # By station: the piece that has reached it, and the owner of its last section.
    reaching: dict[str, list[tuple[_Piece, TrackArea | None]]] = {}
    for section in sorted(owners, key=lambda at: track.positions[track.sections[at].lower]):
        here, there = (track.names[at] for at in track.sections[section].ends("up"))
        owner = owners[section]
        joins_any = here in was_dividing and here not in dividing
        divides = here in cuts or (owner is None and here in dividing)
        before = (
            each for each, last in reaching.get(here, ()) if joins_any or (last == owner and not divides)
        )
        if (piece := next((each for each in before if each.ends[1] == here), None)) is None:
            pieces.append(piece := _Piece([here, there], []))
        piece.ends[1] = there
        if owner and owner not in piece.sources:
            piece.sources.append(owner)
        reaching.setdefault(there, []).append((piece, owner))
    return pieces


def _parts(area: TrackArea, pieces: Sequence[_Piece]) -> list[int]:
    return [at for at, piece in enumerate(pieces) if area in piece.sources]


def _names(old: Track, track: Track, pieces: Sequence[_Piece]) -> Iterator[str]:
    """An area that is neither divided nor joined keeps a name that the user gave it."""
    was, naming = StretchNames(old.names), StretchNames(track.names)
    for piece in pieces:
        source = piece.sources[0] if len(piece.sources) == 1 else None
        if source and len(_parts(source, pieces)) == 1:
            ends = _ends(old, source)
            if ends == piece.ends or source.name != was.between(ends):
                yield source.name
                continue
        yield naming.between(piece.ends)


def _target(interval: Interval, old: Track, piece: _Piece) -> dict[str, Any]:
    """The longest headway of its earlier areas, which their through trains gave. New track looks at all."""
    areas = piece.sources or old.areas
    return {
        way: max((each for area in areas if (each := interval.target(area, way))), default=NO_SERVICE)
        for way in DIRECTIONS
    }


def _notes(old: Track, names: Sequence[str], pieces: Sequence[_Piece]) -> Iterator[str]:
    for area in old.areas:
        parts = [f'"{names[at]}"' for at in _parts(area, pieces)]
        if not parts:
            yield f'The area "{area.name}" was dropped, as no pattern runs there now.'
        elif len(parts) > 1:
            yield f'The area "{area.name}" is now {listed(parts)}, each with the old headways.'
    for name, piece in zip(names, pieces, strict=True):
        if not piece.sources:
            yield f'The new area "{name}" has the longest headway of each interval. Set its own on the left.'
        elif len(piece.sources) > 1:
            joined = listed(f'"{area.name}"' for area in piece.sources)
            yield f'The areas {joined} are now one, "{name}", with the longest of their headways.'
