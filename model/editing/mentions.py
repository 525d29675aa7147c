"""The settings that name stations follow them: depots, overtaking, terminal limits and the load charts."""

from typing import Any

from model.core.scenario import Scenario
from model.editing.edited import Successors

Tables = dict[str, Any]

_LISTS = {"depots": "Depots", "overtaking": "Places to overtake"}


def with_mentions_followed(
    scenario: Scenario, now: Successors, moved: Successors
) -> tuple[Tables, list[str]]:
    """The scenario's tables, and notes on what was dropped. A depot goes where its terminal has `moved`."""
    tables, notes = scenario.to_dict(), []
    line, passengers = tables["line"], tables["passengers"]
    for key, places in (("depots", {**now, **moved}), ("overtaking", now)):
        if lost := [name for name in line.get(key, ()) if name not in places]:
            notes.append(f"{_LISTS[key]} were dropped with their stations: {', '.join(lost)}.")
        if key in line:
            kept = list(dict.fromkeys(places[name] for name in line[key] if name in places))
            line[key] = kept or None if lost else kept
    limited = tables.get("terminal", ())
    tables["terminal"] = [
        each | {"name": now[each["name"]]} for each in limited if each["name"] in now
    ] or None
    if lost := [each["name"] for each in limited if each["name"] not in now]:
        notes.append(f"Terminal limits were dropped with their stations: {', '.join(lost)}.")
    if not all(name in now for name in passengers.get("stations_shown", ())):
        notes.append("The load charts now show other stations.")
    for key in ("stations_shown", "paper_stations"):
        pair = [now[name] for name in passengers.get(key, ()) if name in now]
        passengers[key] = pair if len(pair) == 2 else None
    return tables, notes
