"""Add, change and remove patterns, and with them the stations where trains turn."""

from collections.abc import Sequence

from model.core.branches import Pattern
from model.core.scenario import Scenario
from model.core.stretch_names import StretchNames, numbered
from model.core.track import Track
from model.editing.edited import Edited
from model.editing.format_2 import depots_of, in_format_2
from model.editing.lookup import named, new_name, require_stations
from model.editing.refitting import refitted
from model.validation.errors import InputError
from model.validation.phrases import listed


def new_pattern(track: Track, ends: Sequence[str], skips: Sequence[str] = (), name: str = "") -> Pattern:
    """With its stations in the up direction. Without a name, it is called after its ends."""
    require_stations(track, *ends, *skips)
    if ends[0] == ends[1]:
        raise InputError("A pattern needs two different stations.")
    first, last = sorted(ends, key=lambda end: track.positions[track.index[end]])
    if (stretch := track.stretch(first, last)) is None:
        raise InputError(f"A train from {ends[0]} to {ends[1]} would have to reverse on the way.")
    passed = [track.names[at] for at in stretch.stations[1:-1]]
    if strays := [each for each in skips if each not in passed]:
        raise InputError(f"It cannot skip {listed(strays)}: only stations between its ends.")
    skipped = tuple(each for each in passed if each in skips)
    taken = [each.name for each in track.patterns]
    made = numbered([*taken, StretchNames(track.names).between((first, last), skipped)])[-1]
    name = new_name(name, taken, "pattern") if name.strip() else made
    return Pattern(name=name, between=(first, last), skips=skipped or None)


def add_pattern(scenario: Scenario, ends: Sequence[str], skips: Sequence[str] = (), name: str = "") -> Edited:
    """A turning station is added so too: as a pattern from there to an end of the track."""

    def edit(scenario: Scenario) -> Edited:
        pattern = new_pattern(scenario.track, ends, skips, name)
        _refuse_twin(pattern, scenario.track.patterns)
        depots = depots_of(scenario)
        notes = [
            f"{end} has no depot, so every train that turns there runs back."
            for end in ends
            if end not in depots
        ]
        return refitted(scenario, added=[pattern]).noting(*notes)

    return in_format_2(scenario).then(edit)


def change_pattern(scenario: Scenario, pattern: str, name: str, skips: Sequence[str]) -> Edited:
    """Give a pattern of a scenario in format 2 another name, or other stations to skip."""
    track = scenario.track
    old = named(scenario.patterns, pattern, "pattern")
    others = [each for each in track.patterns if each != old]
    skipped = new_pattern(track, old.between, skips).skips
    naming = StretchNames(track.names)
    if name == old.name == naming.between(old.between, old.skips):
        name = numbered([*(each.name for each in others), naming.between(old.between, skipped)])[-1]
    name = new_name(name, [each.name for each in others], "pattern")
    new = Pattern(name=name, between=old.between, skips=skipped)
    if set(new.skips or ()) != set(old.skips or ()):
        _refuse_twin(new, others)
    intervals = scenario.to_dict()["interval"]
    for row in (row for row in intervals if "patterns" in row):
        row["patterns"] = [name if each == old.name else each for each in row["patterns"]]
    patterns = [(new if each == old else each).model_dump() for each in track.patterns]
    return Edited(scenario.changed(pattern=patterns, interval=intervals))


def remove_pattern(scenario: Scenario, pattern: str) -> Edited:
    return refitted(scenario, removed=[named(scenario.patterns, pattern, "pattern")])


def turning_at(track: Track, station: str) -> list[Pattern]:
    """The patterns that turn here short of an end of the track."""
    return [] if station in track.ends else [each for each in track.patterns if station in each.between]


def stop_turning(scenario: Scenario, station: str) -> Edited:
    def edit(scenario: Scenario) -> Edited:
        if not (patterns := turning_at(scenario.track, station)):
            raise InputError(f"No pattern turns short at {station}.")
        return refitted(scenario, removed=patterns).noting(removal_note(patterns))

    return in_format_2(scenario).then(edit)


def removal_note(patterns: Sequence[Pattern]) -> str:
    names = listed(f'"{each.name}"' for each in patterns)
    return (
        f"The pattern {names} was removed." if len(patterns) == 1 else f"The patterns {names} were removed."
    )


def _refuse_twin(pattern: Pattern, others: Sequence[Pattern]) -> None:
    for other in others:
        if (set(other.between), set(other.skips or ())) == (set(pattern.between), set(pattern.skips or ())):
            raise InputError(f'The pattern "{other.name}" already has these ends and stops.')
