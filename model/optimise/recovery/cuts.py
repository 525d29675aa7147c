"""The columns at which a service may be cut into parts."""

from collections.abc import Collection, Iterator

from model.optimise.recovery.runs import Path
from model.optimise.recovery.situation import Situation

# Services may still be cut for this long after the way is clear, to bring the trains back into place.
_CUT_AFTER = 1800


def cuts_of(situation: Situation, path: Path) -> set[int]:
    """The nearest stops that can turn trains, on either side of each obstacle that it meets."""
    able, cuts = _stops_at(path, situation.turning), set()
    for sections, end in _obstacles(situation):
        columns = [column for column, section in enumerate(path.stretch.sections) if section in sections]
        if columns and path.planned[2 * columns[0]] <= end + _CUT_AFTER:
            cuts |= _nearest(able, columns[0], columns[-1] + 1)
    return cuts


def depots_beside(situation: Situation, path: Path, cuts: Collection[int]) -> set[int]:
    """The nearest stops with a depot, outward from its `cuts`. A train may pull in or take over there."""
    if not cuts:
        return set()
    return _nearest(_stops_at(path, situation.depots & situation.turning), min(cuts), max(cuts))


def _obstacles(situation: Situation) -> Iterator[tuple[Collection[int], int]]:
    """The sections of each, and when it clears. A held train takes up its platform, so none turns there."""
    yield from situation.closures
    for path, column, due, leaves in situation.held:
        if leaves - due > situation.incident.tolerance:
            yield path.stretch.sections[max(column - 1, 0) : column + 1], leaves


def _stops_at(path: Path, stations: Collection[int]) -> list[int]:
    """Between its ends. A service cannot escape a hold by ending at the platform where it stands."""
    held = path.hold[0] if path.hold and path.done == 2 * path.hold[0] else None
    columns = (column for column in range(1, path.end) if path.stops[column] and column != held)
    return [column for column in columns if path.stretch.stations[column] in stations]


def _nearest(columns: list[int], before: int, after: int) -> set[int]:
    return {
        *[each for each in columns if each <= before][-1:],
        *[each for each in columns if each >= after][:1],
    }
