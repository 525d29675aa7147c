"""Give a scenario of format 2 other stations, branches or patterns, and fit all the rest to them."""

from collections.abc import Sequence
from typing import Any

from model.core.branches import Branch, Pattern
from model.core.line import Station
from model.core.scenario import Scenario
from model.core.stretch_names import StretchNames, numbered
from model.core.track import Track
from model.editing.areas import with_areas_followed
from model.editing.edited import Edited, Successors
from model.editing.format_2 import depots_of
from model.editing.mentions import Tables, with_mentions_followed
from model.editing.named_files import with_files_followed
from model.validation.errors import InputError
from model.validation.phrases import listed


def refitted(
    before: Scenario,
    *,
    stations: Sequence[Station] | None = None,
    branches: Sequence[Branch] | None = None,
    removed: Sequence[Pattern] = (),
    added: Sequence[Pattern] = (),
    now: Successors | None = None,
    new_ends: Successors | None = None,
) -> Edited:
    """`stations` are the main path's. Without `now`, stations keep their names.

    `new_ends` has the station that takes the place of each end of the track that has moved.
    """
    old = before.track
    stations = before.line.stations if stations is None else stations
    branches = old.branches if branches is None else branches
    names = [each.name for path in (stations, *(branch.stations for branch in branches)) for each in path]
    now = {name: name for name in old.names if name in names} if now is None else now
    nearest = _nearest_kept(old, now)
    kept = [each for each in old.patterns if each not in removed]
    turning = {name: {**nearest, **(new_ends or {})}[name] for each in kept for name in each.between}
    moved = {name: place for name, place in turning.items() if place != now.get(name)}
    # By default every terminal has a depot, and a new pattern must not bring one unasked.
    stated = before.changed(line={"depots": depots_of(before)}) if added or removed else before
    tables, notes = with_mentions_followed(stated, now, moved)
    tables["line"]["stations"] = [each.model_dump() for each in stations]
    tables["branch"] = [each.model_dump() for each in branches] or None
    track = _with_patterns(tables, [Pattern(name="any", between=(names[0], names[1]))], {}).track
    followed = _followed_patterns(kept, old, track, turning, now)
    if not (followed or added):
        raise InputError("The line would have no pattern left. Add another first.")
    after = _with_patterns(tables, [*followed.values(), *added], followed, added)
    notes += _pattern_notes(before, after, moved, [each.name for each in kept if each.name not in followed])
    cuts = {name for each in added for name in each.between}
    return (
        Edited(after, tuple(notes))
        .then(lambda scenario: with_areas_followed(before, scenario, nearest, cuts))
        .then(lambda scenario: with_files_followed(before, scenario, now))
    )


def _nearest_kept(old: Track, now: Successors) -> dict[str, str]:
    """For every old station, the new name of itself or else of the next one left toward the first."""
    nearest: dict[str, str] = {}
    first = next(now[name] for name in old.names if name in now)
    for at, name in enumerate(old.names):
        nearest[name] = now.get(name) or (nearest[old.names[old.parent(at)]] if at else first)
    return nearest


def _followed_patterns(
    patterns: Sequence[Pattern], old: Track, track: Track, turning: Successors, now: Successors
) -> dict[str, Pattern]:
    """By their old names, those that still run somewhere. A name made from a pattern's ends follows them."""
    was, naming = StretchNames(old.names), StretchNames(track.names)
    followed = {}
    for pattern in patterns:
        ends = (turning[pattern.between[0]], turning[pattern.between[1]])
        if ends[0] != ends[1]:
            passed = {track.names[at] for at in track.way(*ends)[1:-1]}
            skips = tuple(now[name] for name in pattern.skips or () if now.get(name) in passed) or None
            is_made = pattern.name == was.between(pattern.between, pattern.skips)
            renamed = is_made and (ends, skips) != (pattern.between, pattern.skips)
            name = naming.between(ends, skips) if renamed else pattern.name
            followed[pattern.name] = Pattern(name=name, between=ends, skips=skips)
    names = numbered(each.name for each in followed.values())
    return {
        key: each.model_copy(update={"name": name})
        for (key, each), name in zip(followed.items(), names, strict=True)
    }


def _with_patterns(
    tables: Tables, patterns: Sequence[Pattern], followed: dict[str, Pattern], added: Sequence[Pattern] = ()
) -> Scenario:
    """With one area to stand in for the real ones. A new pattern may run in every interval."""

    def interval(row: dict[str, Any]) -> dict[str, Any]:
        allowed = [followed[name] for name in row.get("patterns", ()) if name in followed]
        names = [each.name for each in (*allowed, *added)] if allowed else None
        return row | {"headways": {"any": 600}, "patterns": names}

    area = {"name": "any", "between": [each["name"] for each in tables["line"]["stations"][:2]]}
    rows = [each.model_dump() for each in patterns]
    return Scenario.from_dict(
        tables | {"pattern": rows, "area": [area], "interval": list(map(interval, tables["interval"]))}
    )


def _pattern_notes(before: Scenario, after: Scenario, moved: Successors, lost: Sequence[str]) -> list[str]:
    depots = depots_of(before)
    notes = [
        f"Trains that turned at {name} now turn at {place}{', and its depot is there' * (name in depots)}."
        for name, place in moved.items()
    ]
    notes += [f'The pattern "{name}" was dropped, as it has no track left.' for name in lost]
    pairs = enumerate(zip(before.intervals, after.intervals, strict=True), start=1)
    if freed := [str(number) for number, (old, new) in pairs if old.patterns and not new.patterns]:
        notes.append(f"All patterns may now run in interval {listed(freed)}, where none was left.")
    return notes
