"""The scenario file: TOML, or a workbook."""

import logging
from pathlib import Path
from typing import Any

from model.core.scenario import Scenario
from model.formats.bundled import bundled_demands, bundled_scenarios
from model.formats.demand.store import keep_demand
from model.formats.kept_files import is_kept
from model.formats.scenario_workbook.reading import scenario_from_workbook
from model.formats.station_table import find_station_table, station_entries
from model.formats.tables.account import Account, Choices
from model.formats.tables.workbook import is_workbook
from model.formats.text import MEGABYTE, decode, encoding_notes, read_bytes
from model.formats.toml_text.reading import read_toml
from model.validation.errors import Faults, InputError
from model.validation.messages import UNREADABLE, validated
from model.validation.phrases import did_you_mean

LARGEST_SCENARIO = 2 * MEGABYTE


def load_scenario(source: str | Path, *, read: Choices | None = None) -> Scenario:
    """Read a scenario from a path, or by the name of a bundled one. Raises `InputError`.

    `read` has choices about the workbook, or about the table of stations that a scenario file names.
    """
    account = Account(read or {})
    scenario = read_scenario(source, account)
    account.close(str(source))
    _warn(account.notes())
    return scenario


def read_scenario(source: str | Path, account: Account) -> Scenario:
    """As `load_scenario`, with the `account` filled even if that fails."""
    path = _locate(str(source))
    data = read_bytes(path)
    if is_workbook(data):
        scenario = scenario_from_workbook(data, path.name, lambda: str(path.absolute()), account)
        named = scenario.timetable
        return scenario.changed(timetable=_file_beside(path, named)) if named else scenario
    tables, repairs = read_toml(decode(data, path.name, LARGEST_SCENARIO), path.name)
    _warn(encoding_notes(data, path.name) + repairs)
    faults = Faults()
    if stations := _text_at(tables, "line", "stations"):
        tables["line"]["stations"] = _stations(_beside(path, stations), faults, account)
    demand = _text_at(tables, "passengers", "demand")
    if demand and demand not in bundled_demands():
        tables["passengers"]["demand"] = _file_beside(path, demand)
    if isinstance(timetable := tables.get("timetable"), str):
        tables["timetable"] = _file_beside(path, timetable)
    return validated(Scenario, tables, path.name, faults)


def scenario_from_bytes(data: bytes, source: str = "scenario", account: Account | None = None) -> Scenario:
    """Read an uploaded scenario file named `source`. No other file is read; a workbook's demand is kept."""
    if is_workbook(data):
        return scenario_from_workbook(data, source, lambda: keep_demand(data, source), account)
    return scenario_from_text(decode(data, source, LARGEST_SCENARIO), source)


def scenario_text_notes(data: bytes, source: str) -> list[str]:
    """Sentences on what was guessed or mended in a TOML file that `scenario_from_bytes` has read."""
    return encoding_notes(data, source) + read_toml(decode(data, source, LARGEST_SCENARIO), source)[1]


def scenario_from_text(text: str, source: str = "scenario") -> Scenario:
    """Read the text of a scenario file, without touching the disk."""
    tables, _ = read_toml(text, source)
    if stations := _text_at(tables, "line", "stations"):
        raise InputError(
            f'{source}: line > stations: "{stations}" is a separate file, which an upload cannot reach; '
            "list the stations in the scenario itself"
        )
    return Scenario.from_dict(tables, source)


def scenario_to_toml(scenario: Scenario) -> str:
    """The text of a scenario file that reads back as the same scenario."""
    import tomlkit

    def inline(value: Any) -> Any:
        if not isinstance(value, dict):
            return value
        table = tomlkit.inline_table()
        table.update({key: inline(inner) for key, inner in value.items()})
        return table

    tables = scenario.to_dict()
    for path in (tables["line"], *tables.get("branch", ())):
        stations = tomlkit.array().multiline(True)
        for station in path["stations"]:
            if station["dwell"] == 0:
                del station["dwell"]
            stations.append(inline(station))
        path["stations"] = stations
    tables["interval"] = [{key: inline(value) for key, value in row.items()} for row in tables["interval"]]
    return tomlkit.dumps(tables)


def _locate(source: str) -> Path:
    bundled = bundled_scenarios()
    if source in bundled:
        return bundled[source]
    path = Path(source).expanduser() if source.startswith("~/") else Path(source)
    try:
        neighbours = [str(other) for other in path.parent.glob("*.toml")]
        missing = not path.exists()
    except OSError:
        # Reading it will name the cause.
        return path
    if missing:
        hint = (
            did_you_mean(source, [*bundled, *neighbours]) or f" (the bundled ones are {', '.join(bundled)})"
        )
        raise InputError(f"{source}: there is no such file or bundled scenario{hint}")
    return path


def _stations(path: Path, faults: Faults, account: Account) -> object:
    with faults:
        data = read_bytes(path)
        table = find_station_table(data, path.name, account)
        _warn(encoding_notes(data, path.name, account))
        entries = station_entries(table)
        faults += table.faults
        return entries
    return UNREADABLE


def _warn(notes: list[str]) -> None:
    for note in notes:
        logging.getLogger(__name__).warning(note)


def _text_at(tables: dict[str, Any], table: str, key: str) -> str | None:
    value = tables[table].get(key) if isinstance(tables.get(table), dict) else None
    return value if isinstance(value, str) else None


def _file_beside(scenario_path: Path, reference: str) -> str:
    """An upload's reference stays as it is."""
    return reference if is_kept(reference) else str(_beside(scenario_path, reference))


def _beside(scenario_path: Path, name: str) -> Path:
    if "\0" in name:
        raise InputError(f"{scenario_path.name}: {name!r} is not a file name")
    # A path written on Windows should also work elsewhere.
    return scenario_path.absolute().parent / name.replace("\\", "/")
