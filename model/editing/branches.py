"""Add and remove branches."""

import math
from collections.abc import Sequence
from statistics import median_low
from typing import NamedTuple

from model.core.branches import Branch
from model.core.fields import DIRECTIONS, Direction
from model.core.interval import NO_SERVICE
from model.core.scenario import Scenario
from model.core.track import Track, TrackArea
from model.editing.distances import estimate_note, with_km
from model.editing.edited import Edited
from model.editing.format_2 import depots_of, in_format_2
from model.editing.lookup import named, new_name
from model.editing.patterns import new_pattern, removal_note
from model.editing.refitting import refitted
from model.validation.errors import InputError
from model.validation.messages import validated
from model.validation.phrases import listed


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
    """With a depot at its end, a through pattern, and a shuttle that spares the other areas' trains."""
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
            .then(_with_room_at_junction)
            .noting(_service_note(end, [each.name for each in patterns]))
        )

    edited = in_format_2(scenario).then(edit)
    guessed = [new.name for new, given in zip(branch.stations, stations, strict=True) if not given.distance]
    return edited.noting(estimate_note(guessed)) if guessed and scenario.line.has_km else edited


def _with_room_at_junction(scenario: Scenario) -> Edited:
    """The last branch's trains and those beside them all call at the junction, the least headway apart."""
    track, least = scenario.track, scenario.limits.headway[0]
    branch = track.branches[-1]
    own = track.areas[track.section_areas[-1] - 1]

    def is_beyond(area: TrackArea) -> bool:
        far = track.names[area.stretches[0][branch.side == "up"]]
        stretch = track.stretch(branch.junction, far)
        return area != own and stretch is not None and stretch.direction == branch.side

    beyond = list(filter(is_beyond, track.areas))
    thinned: dict[str, None] = {}
    rows = scenario.to_dict()["interval"]
    for row, interval in zip(rows, scenario.intervals, strict=True):
        targets = {area: {way: interval.target(area, way) for way in DIRECTIONS} for area in (own, *beyond)}
        for way in DIRECTIONS:
            if wanted := targets[own][way]:
                wanted = targets[own][way] = max(wanted, 2 * least)
                shortest = math.ceil(least * wanted / (wanted - least))
                for area in (area for area in beyond if (targets[area][way] or shortest) < shortest):
                    targets[area][way] = shortest
                    thinned[f'"{area.name}"'] = None
        for area, ways in targets.items():
            row["headways"][area.name] = {way: each or NO_SERVICE for way, each in ways.items()}
    note = f"At its busiest {branch.junction} is full, so the branch takes trains from {listed(thinned)}."
    return Edited(scenario.changed(interval=rows), (note,) if thinned else ())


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
