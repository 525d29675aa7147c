"""The collection of awkward station tables, coordinates and scenario workbooks, where it is at hand."""

import csv
import json
from contextlib import suppress
from itertools import product
from pathlib import Path

import pytest

from model.formats.coordinates_table import with_coordinates
from model.formats.scenario_file import load_scenario
from model.formats.station_table import find_station_table, stations_in
from model.formats.tables.account import Account, DoubtError
from model.validation.errors import InputError

FOLDER = Path(__file__).parents[4] / "shared" / "faults" / "tables"
pytestmark = pytest.mark.skipif(not FOLDER.is_dir(), reason="the collection of awkward tables is not here")


def listed(kind):
    with (FOLDER / "INDEX.tsv").open(encoding="utf-8", newline="") as file:
        rows = csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return {row[0]: row[3] for row in rows if row[1] == kind}


def read(name, choices=None):
    stations = stations_in(find_station_table((FOLDER / name).read_bytes(), name, Account(choices or {})))
    fields = ([each.name, each.km, each.run and each.run.up, each.dwell.up] for each in stations)
    return [list(column) for column in zip(*fields, strict=True)]


def gives(name, choices, right):
    with suppress(InputError):
        return read(name, choices) == right
    return False


def test_nine_station_tables_in_ten_are_read_unaided_and_none_wrongly():
    tables = {name: json.loads(right) for name, right in listed("stations").items() if right[0] == "["}
    unaided, wrong = 0, {}
    for name, right in tables.items():
        try:
            result = read(name)
            unaided += 1
        except DoubtError as error:
            answers = product(*([(each.key, value) for value in each.options] for each in error.decisions))
            result = right if any(gives(name, dict(each), right) for each in answers) else error
        except InputError as error:
            result = right if "shows the error #N/A" in str(error) else error
        if result != right:
            wrong[name] = result
    assert not wrong
    assert unaided >= 0.9 * len(tables)


def test_durations_saved_as_times_of_day_and_a_dwell_by_another_name():
    assert read("lo_am_durations.csv")[2:] == [[None, 90, 150, 240], [0, 30, 45, 0]]
    stations = load_scenario("line4-a").line.stations
    assert read("line4_stop_time.csv")[3] == [each.dwell.up for each in stations]


def test_coordinates():
    harbour = load_scenario(FOLDER / "harbour.toml")
    for name, right in listed("coords").items():
        stations = with_coordinates(harbour, (FOLDER / name).read_bytes(), name).line.stations
        assert " | ".join(f"{each.name} {each.lat} {each.lon}" for each in stations) == right


def test_scenario_workbooks():
    with pytest.raises(InputError, match=r"(?s)row 12.*#REF!.*row 16.*#REF!"):
        load_scenario(FOLDER / "sc_error_cells.xlsx")
    with pytest.raises(InputError, match=r"row 12.*no saved value"):
        load_scenario(FOLDER / "sc_uncalculated.xlsx")
    passengers = load_scenario(FOLDER / "sc_percent_text.xlsx").passengers
    assert (passengers.target_load_factor, passengers.growth) == (0.9, 0.95)
    assert load_scenario(FOLDER / "sc_1904_dates.xlsx").intervals[-1].end == 25 * 3600
