"""Edits that leave the track and its patterns as they are: depots, and the names of areas."""

from model.core.scenario import Scenario
from model.editing.edited import Edited
from model.editing.format_2 import depots_of, in_format_2
from model.editing.lookup import named, new_name, require_stations
from model.editing.named_files import with_files_followed
from model.validation.errors import InputError


def set_depot(scenario: Scenario, station: str, present: bool) -> Edited:
    """Format 1 can hold only a change at a station where its zone ends within the line."""
    track = scenario.track
    require_stations(track, station)
    depots = {*depots_of(scenario), station} - (set() if present else {station})
    if not depots:
        raise InputError(f"{station} has the line's only depot. Give another station one first.")

    def edit(before: Scenario) -> Edited:
        after = before.changed(line={"depots": [name for name in track.names if name in depots]})
        return with_files_followed(before, after, {name: name for name in track.names})

    return edit(scenario) if station in track.terminals[1:-1] else in_format_2(scenario).then(edit)


def rename_area(scenario: Scenario, area: str, name: str) -> Edited:
    old = named(scenario.areas, area, "area")
    name = new_name(name, [each.name for each in scenario.areas or () if each != old], "area")
    tables = scenario.to_dict()
    areas = [each | {"name": name} if each["name"] == area else each for each in tables["area"]]
    for row in tables["interval"]:
        row["headways"] = {name if key == area else key: value for key, value in row["headways"].items()}
    return Edited(scenario.changed(area=areas, interval=tables["interval"]))
