"""Add and remove branches."""

from collections.abc import Sequence
from statistics import median_low
from typing import NamedTuple

from model.core.branches import Branch
from model.core.fields import Direction
from model.core.scenario import Scenario
from model.core.track import Track
from model.editing.distances import estimate_note, with_km
from model.editing.edited import Edited
from model.editing.format_2 import depots_of, in_format_2
from model.editing.lookup import named, new_name
from model.editing.patterns import new_pattern, removal_note
from model.editing.refitting import refitted
from model.validation.errors import InputError
from model.validation.messages import validated


class NewStation(NamedTuple):
    """`run` in seconds, and `distance` in km, are from the station before."""

    name: str
    run: int
    distance: float | None = None


def sides_at(track: Track, junction: str) -> list[Direction]:
    """The directions in which trains go on from a station, and so could fork there."""
    at = track.index[junction]
    sides: dict[Direction, bool] = {
        "up": any(each.lower == at for each in track.sections),
        "down": any(each.upper == at for each in track.sections),
    }
    return [side for side, goes_on in sides.items() if goes_on]


def add_branch(scenario: Scenario, junction: str, side: Direction, stations: Sequence[NewStation]) -> Edited:
    """With a depot at its end, a through pattern, and a shuttle so that no other target need change."""
    branch = _new_branch(scenario, junction, side, stations)
    end = branch.stations[-1].name

    def edit(scenario: Scenario) -> Edited:
        branches = [*scenario.track.branches, branch]
        track = scenario.changed(branch=[each.model_dump() for each in branches]).track
        starts = [name for name in track.names if name in track.ends and track.stretch(name, end)]
        patterns = [new_pattern(track, (start, end)) for start in dict.fromkeys([*starts[:1], junction])]
        return (
            refitted(scenario, branches=branches, added=patterns)
            .then(lambda done: Edited(done.changed(line={"depots": [*depots_of(done), end]})))
            .noting(_service_note(end, [each.name for each in patterns]))
        )

    edited = in_format_2(scenario).then(edit)
    guessed = [new.name for new, given in zip(branch.stations, stations, strict=True) if not given.distance]
    return edited.noting(estimate_note(guessed)) if guessed and scenario.line.has_km else edited


def _service_note(end: str, patterns: Sequence[str]) -> str:
    note = f'{end} has a depot, and the pattern "{patterns[0]}" runs there.'
    if len(patterns) == 1:
        return note
    return f'{note} So does the shuttle "{patterns[1]}", for when the other areas have no trains to spare.'


def _new_branch(scenario: Scenario, junction: str, side: Direction, stations: Sequence[NewStation]) -> Branch:
    track = scenario.track
    start = named(track.stations, junction, "station").km
    if side not in sides_at(track, junction):
        raise InputError(
            f"The track ends at {junction} on that side. To extend it, add stations in the grid."
        )
    if not stations:
        raise InputError("A branch needs at least one station.")
    names = list(track.names)
    for station in stations:
        names.append(new_name(station.name, names, "station"))
    dwell = median_low(each.dwell.up for each in track.stations[1:])
    rows = [{"name": each.name, "run": each.run, "dwell": dwell} for each in stations]
    branch = validated(Branch, {"junction": junction, "side": side, "stations": rows})
    return with_km(branch, scenario.line.stations, start, [each.distance for each in stations])


def remove_branch(scenario: Scenario, station: str) -> Edited:
    """The branch that this station is on, with those that fork from it and the patterns that end there."""
    gone: set[str] = set()
    kept = []
    for branch in scenario.track.branches:
        names = [each.name for each in branch.stations]
        if station in names or branch.junction in gone:
            gone.update(names)
        else:
            kept.append(branch)
    if not gone:
        raise InputError(f"{station} is not on a branch.")
    patterns = [each for each in scenario.track.patterns if gone.intersection(each.between)]
    edited = refitted(scenario, branches=kept, removed=patterns)
    return edited.noting(removal_note(patterns)) if patterns else edited
