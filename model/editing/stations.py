"""Change the stations of the main path or of a branch: their times, names and number."""

from collections.abc import Sequence

from model.core.branches import Branch
from model.core.fields import DIRECTIONS
from model.core.interval import NO_SERVICE
from model.core.line import Station
from model.core.scenario import Operator, Scenario
from model.core.stretch_names import StretchNames
from model.editing.distances import estimate_note, steps_of, with_km
from model.editing.edited import Edited, Successors
from model.editing.lookup import new_name, require_stations
from model.editing.mentions import Tables, with_mentions_followed
from model.editing.named_files import with_files_followed
from model.editing.refitting import refitted
from model.validation.errors import InputError

_ANOTHER_LINE = "This is another line: give it its name, and set its headways on the left."


def paths_of(scenario: Scenario) -> list[list[Station]]:
    """The main path's stations, and each branch's after the name and km of its junction."""
    track = scenario.track
    junctions = (track.stations[track.index[each.junction]] for each in track.branches)
    return [
        list(scenario.line.stations),
        *(
            [Station(name=junction.name, km=junction.km), *branch.stations]
            for junction, branch in zip(junctions, track.branches, strict=True)
        ),
    ]


def with_stations(scenario: Scenario, stations: Sequence[Station], path: int = 0) -> Edited:
    """Replace one of `paths_of`. A main path that keeps none of its stations makes another line."""
    paths = paths_of(scenario)
    if path not in range(len(paths)):
        raise InputError("The line no longer has this branch.")
    if list(stations) == paths[path]:
        return Edited(scenario)
    if path and stations[0] != paths[path][0]:
        raise InputError(
            f"A branch begins with its junction, {paths[path][0].name}, just as it was. To change that "
            "station, choose the path that it is on."
        )
    now = _successors([each.name for each in paths[path]], [each.name for each in stations])
    if now and not scenario.has_zone:
        return _on_track(scenario, stations, path, now)
    tables, notes = with_mentions_followed(scenario, now, {})
    tables["line"]["stations"] = [each.model_dump() for each in stations]
    names = [each.name for each in stations]
    notes += _fit_zone(tables, names, now) if scenario.has_zone else _start_afresh(tables, scenario, names)
    if not now:
        tables["line"]["coordinates_credit"], tables["operator"] = None, Operator()
        notes.append(_ANOTHER_LINE)
    edited = Edited(Scenario.from_dict(tables), tuple(notes))
    return edited.then(lambda after: with_files_followed(scenario, after, now))


def rename_station(scenario: Scenario, station: str, name: str) -> Edited:
    require_stations(scenario.track, station)
    name = new_name(name, [each for each in scenario.track.names if each != station], "station")
    # A junction is on its own path before it leads a branch.
    path, stations = next(
        (at, path) for at, path in enumerate(paths_of(scenario)) if station in (each.name for each in path)
    )
    renamed = [each.model_copy(update={"name": name}) if each.name == station else each for each in stations]
    return with_stations(scenario, renamed, path)


def _successors(old: Sequence[str], new: Sequence[str]) -> dict[str, str]:
    """What each old station that is still there is now called. A new name in its place is a renaming."""
    by_case = {name.casefold(): name for name in new}
    now = {name: by_case[name.casefold()] for name in old if name.casefold() in by_case}
    if len(old) == len(new) and now:
        pairs = zip(old, new, strict=True)
        now |= {was: name for was, name in pairs if was not in now and name not in now.values()}
    return now


def _fit_zone(tables: Tables, names: list[str], now: Successors) -> list[str]:
    """A zone that has lost an end runs from the other for half the line; with neither, over the middle."""
    zone = tables["line"]["short_turn"] = [now[name] for name in tables["line"]["short_turn"] if name in now]
    if len(zone) == 2 and set(zone) != {names[0], names[-1]}:
        return []
    first, half = names.index(zone[0]) if zone else len(names) // 4, len(names) // 2
    other = first + half if first + half < len(names) else first - half
    zone[:] = [names[at] for at in sorted((first, other))]
    return [f"The zone no longer fitted, so it is now {zone[0]} to {zone[1]}. Check it."]


def _start_afresh(tables: Tables, before: Scenario, names: list[str]) -> list[str]:
    name = StretchNames(names).between(names)
    whole = {"name": name, "between": [names[0], names[-1]]}
    tables |= {"branch": None, "pattern": [whole], "area": [whole]}
    for row, interval in zip(tables["interval"], before.intervals, strict=True):
        targets = (interval.target(area, way) for area in before.track.areas for way in DIRECTIONS)
        row |= {"headways": {name: min(filter(None, targets), default=NO_SERVICE)}, "patterns": None}
    return ["The old branches, patterns and areas went with their stations. Every train runs end to end."]


def _on_track(scenario: Scenario, stations: Sequence[Station], path: int, own: Successors) -> Edited:
    """`own` are the successors of the stations on this path."""
    track, paths = scenario.track, paths_of(scenario)
    old = [each.name for each in paths[path]]
    elsewhere = [name for name in track.names if name not in old]
    now = {name: name for name in elsewhere} | dict(own)
    for station in stations:
        new_name(station.name, elsewhere, "station")
    main = paths[0] if path else stations
    marks = {each.name: each.km for each in main}
    branches, guessed = [], []
    for number, (branch, (junction, *_)) in enumerate(zip(track.branches, paths[1:], strict=True), start=1):
        if junction.name not in now:
            raise InputError(
                f"{junction.name} is the junction of the branch to {branch.stations[-1].name}. Keep it, or "
                "first point at the branch in the diagram and remove it."
            )
        along = tuple(stations[1:]) if number == path else branch.stations
        branch = Branch(junction=now[junction.name], side=branch.side, stations=along)
        if marks[branch.junction] != junction.km:
            branch = with_km(branch, main, marks[branch.junction], steps_of(branch, junction.km))
            guessed += [each.name for each in along if junction.km is None]
        marks |= {each.name: each.km for each in branch.stations}
        branches.append(branch)
    was, ends = (old[0], old[-1]), (stations[0].name, stations[-1].name)
    turned_round = tuple(map(own.get, was)) == ends[::-1]
    new_ends = {
        end: new for end, new in zip(was, ends, strict=True) if end in track.ends and not turned_round
    }
    edited = refitted(scenario, stations=main, branches=branches, now=now, new_ends=new_ends)
    return edited.noting(estimate_note(guessed)) if guessed else edited
