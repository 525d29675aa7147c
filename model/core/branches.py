"""The tables that make a line a real one: its branches, its patterns of service and its areas."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from pydantic import Field

from model.core.fields import Direction, Name
from model.core.line import MAX_STATIONS, Line, Station, km_faults, run_faults
from model.core.tree import Tree
from model.validation.phrases import did_you_mean
from model.validation.records import Frozen


class Branch(Frozen):
    """`stations` run from the junction outward, which is the way that `side` services travel."""

    junction: Name
    side: Direction
    stations: tuple[Station, ...] = Field(min_length=1, max_length=MAX_STATIONS)


class Pattern(Frozen):
    """A kind of service. It may run either way."""

    name: Name
    between: tuple[Name, Name]
    skips: tuple[Name, ...] | None = None


class Area(Frozen):
    """A stretch that has target headways of its own."""

    name: Name
    between: tuple[Name, Name]


def tree_of(line: Line, branches: Sequence[Branch]) -> Tree:
    limbs = ((each.junction, each.side, [station.name for station in each.stations]) for each in branches)
    return Tree(line.names, limbs)


def track_faults(
    line: Line, branches: Sequence[Branch], patterns: Sequence[Pattern], areas: Sequence[Area]
) -> Iterator[str]:
    """Patterns and areas are judged only once the branches make a tree."""
    if faults := list(_branch_faults(line, branches)):
        yield from faults
        return
    tree = tree_of(line, branches)
    for key, named in (("depots", line.depots), ("overtaking", line.overtaking)):
        yield from _unknown(f"line: {key}", named or (), tree)
    for kind, stretches in (("pattern", patterns), ("area", areas)):
        for name, times in Counter(each.name for each in stretches).items():
            if times > 1:
                yield f'{kind} "{name}" is listed {times} times; give each its own name'
    for pattern in patterns:
        subject = f'pattern "{pattern.name}"'
        yield from list(_stretch_faults(subject, pattern.between, tree)) or _skip_faults(pattern, tree)
    yield from _area_faults(areas, tree)


def _branch_faults(line: Line, branches: Sequence[Branch]) -> Iterator[str]:
    known = {station.name: station for station in line.stations}
    folded = {name.casefold() for name in known}
    for number, branch in enumerate(branches, start=1):
        if junction := known.get(branch.junction):
            along = [junction, *branch.stations]
            yield from (f"branch {number}: {fault}" for fault in (*run_faults(along), *km_faults(along)))
        else:
            yield (
                f'branch {number}: its junction, "{branch.junction}", is not on the main path or an earlier '
                f"branch{did_you_mean(branch.junction, known)}"
            )
        for station in branch.stations:
            if station.name.casefold() in folded:
                yield (
                    f'branch {number}: station "{station.name}" is already on the track; a branch does not '
                    "list its junction, and cannot rejoin the line"
                )
            known[station.name] = station
            folded.add(station.name.casefold())
    if len(known) > MAX_STATIONS:
        yield f"the main path and its branches have {len(known):,} stations; the limit is {MAX_STATIONS}"


def _unknown(subject: str, names: Sequence[str], tree: Tree) -> Iterator[str]:
    for name in names:
        if name not in tree.index:
            yield f'{subject} names "{name}", which is not a station{did_you_mean(name, tree.names)}'


def _stretch_faults(subject: str, between: tuple[str, str], tree: Tree) -> Iterator[str]:
    if unknown := list(_unknown(subject, between, tree)):
        yield from unknown
    elif between[0] == between[1]:
        yield f'{subject} needs two different stations, not "{between[0]}" twice'
    elif (turn := tree.walk(*between).reverses_at) is not None:
        yield f"{subject}: a train from {between[0]} to {between[1]} would reverse at {tree.names[turn]}"


def _skip_faults(pattern: Pattern, tree: Tree) -> Iterator[str]:
    passed = [tree.names[at] for at in tree.walk(*pattern.between).stations[1:-1]]
    for name in pattern.skips or ():
        if name not in passed:
            yield (
                f'pattern "{pattern.name}" skips "{name}", which is not between its ends'
                f"{did_you_mean(name, passed)}"
            )


def _area_faults(areas: Sequence[Area], tree: Tree) -> Iterator[str]:
    owners: dict[int, str] = {}
    for area in areas:
        if faults := list(_stretch_faults(f'area "{area.name}"', area.between, tree)):
            yield from faults
            continue
        sections = list(map(max, pairwise(tree.walk(*area.between).stations)))
        for other in dict.fromkeys(owners[each] for each in sections if each in owners):
            yield f'areas "{other}" and "{area.name}" overlap; they may share only a station'
        owners |= dict.fromkeys(sections, area.name)
