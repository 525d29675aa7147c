"""Keep a scenario whole when its stations change. Each repair comes with a note for the user."""

from collections.abc import Sequence

from model.core.line import Station
from model.core.scenario import Operator, Scenario
from model.formats.demand.sources import demand_for
from model.validation.errors import InputError

NAMES_ARE_FIXED = (
    "This line's timetable, patterns and areas name its stations, so they cannot be added, removed or "
    "renamed here. To describe another line, first choose a bundled scenario on the left."
)


def with_stations(scenario: Scenario, stations: Sequence[Station]) -> tuple[Scenario, list[str]]:
    line, names = scenario.line, [station.name for station in stations]
    listed = [station.model_dump(exclude_none=True) for station in stations]
    if not scenario.has_zone:
        if tuple(names) != line.names:
            raise InputError(NAMES_ARE_FIXED)
        return scenario.changed(line={"stations": listed}), []
    now = _successors(line.names, names)
    notes = []
    zone = [now[name] for name in line.zone_ends if name in now]
    if len(zone) < 2 or set(zone) == {names[0], names[-1]}:
        zone = _proposed_zone(names, zone)
        notes.append(f"The zone no longer fitted, so it is now {zone[0]} to {zone[1]}. Check it.")
    depots = None if line.depots is None else [now[name] for name in line.depots if name in now]
    if lost := [name for name in line.depots or () if name not in now]:
        notes.append(f"Depots were dropped with their stations: {', '.join(lost)}.")
    limited = scenario.terminals or ()
    terminals = [rules.model_dump() | {"name": now[rules.name]} for rules in limited if rules.name in now]
    if gone := [rules.name for rules in limited if rules.name not in now]:
        notes.append(f"Terminal limits were dropped with their stations: {', '.join(gone)}.")
    shown = [now[name] for name in scenario.passengers.stations_shown or () if name in now]
    if scenario.passengers.stations_shown and len(shown) < 2:
        notes.append("The load charts now show other stations.")
    changed = scenario.changed(
        line={"stations": listed, "short_turn": zone, "depots": depots or None if lost else depots},
        terminal=terminals or None,
        passengers={"stations_shown": shown if len(shown) == 2 else None},
    )
    if not now:
        changed = changed.changed(line={"coordinates_credit": None}, operator=Operator())
        notes.append("This is another line: give it its name, and set its headways on the left.")
    changed, about_demand = _with_fitting_demand(changed)
    return changed, notes + about_demand


def _with_fitting_demand(scenario: Scenario) -> tuple[Scenario, list[str]]:
    try:
        demand_for(scenario)
    except InputError:
        note = "The demand was for other stations and was dropped. Upload yours on the Passengers screen."
        return scenario.changed(passengers={"demand": None}), [note]
    return scenario, []


def _successors(old: Sequence[str], new: Sequence[str]) -> dict[str, str]:
    """What each old station that is still there is now called. A new name in its place is a renaming."""
    by_case = {name.casefold(): name for name in new}
    now = {name: by_case[name.casefold()] for name in old if name.casefold() in by_case}
    if len(old) == len(new) and now:
        pairs = zip(old, new, strict=True)
        now |= {was: name for was, name in pairs if was not in now and name not in now.values()}
    return now


def _proposed_zone(names: list[str], kept: list[str]) -> list[str]:
    """From an end of the old zone to the station half the line away, or else the middle half."""
    last = len(names) - 1
    first = names.index(kept[0]) if kept else len(names) // 4
    half = len(names) // 2
    other = first + half if first + half <= last else first - half
    return [names[at] for at in sorted((first, other))]
