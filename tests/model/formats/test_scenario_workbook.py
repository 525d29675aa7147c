import io
from datetime import time

import numpy as np
import pytest
import xlsxwriter

from model.formats.demand.sources import demand_for
from model.formats.demand.store import keep_demand
from model.formats.scenario_file import load_scenario, scenario_from_bytes
from model.formats.scenario_workbook.writing import scenario_to_workbook
from model.formats.tables.account import Account, DoubtError
from model.formats.tables.workbook import workbook_cells
from model.validation.errors import InputError
from tests.lines import five_stations, interval
from tests.tables import workbook

SETTINGS = [["setting", "value"], ["line > short_turn", "A", "B"]]
STATIONS = [["name", "run"], ["A"], ["B", time(2, 30)], ["C", "1:40"]]
INTERVALS = [["start", "end", "area2_headway", "area1_headway"], [time(7), "8:00", time(0, 5), time(10)]]


def with_demand(text, **passengers):
    return five_stations(passengers={"demand": keep_demand(text.encode(), "d.csv"), **passengers})


def test_every_kind_of_setting_reads_back_and_a_formula_stays_text(tmp_path):
    stations = five_stations().to_dict()["line"]["stations"]
    stations[3] |= {"name": "=1+1", "run": {"up": 100, "down": 3700}, "lat": -33.123456, "lon": 151.2}
    stations[4] |= {"name": "007", "dwell": {"up": 0, "down": 20}}
    scenario = five_stations(
        name="=SUM(A1)",
        line={"stations": stations, "depots": []},
        limits={"max_fleet": 9, "balanced": True},
        objective={"scales": [894.5, 46]},
        operator={"url": "https://example.org"},
        interval=[interval("23:30", "24:40:30", {"up": 300, "down": 240}, services={"up": 9, "down": 8})],
    )
    path = tmp_path / "no-extension"
    path.write_bytes(scenario_to_workbook(scenario))
    assert load_scenario(path) == scenario


@pytest.mark.parametrize(
    "scenario",
    [
        lambda: with_demand("hour,origin,destination,passengers\n7,Alder,Elm,12.5\n", demand_times="exit"),
        lambda: with_demand("hour,station,entries,exits\n7,Alder,90,10\n7,Elm,10,90\n"),
    ],
    ids=["exit times", "estimate"],
)
def test_the_demand_reads_back(scenario):
    before = demand_for(scenario())
    after = demand_for(scenario_from_bytes(scenario_to_workbook(scenario()), "a.xlsx"))
    assert after.bands.tolist() == before.bands.tolist()
    assert np.allclose(after.trips, before.trips)
    assert after.estimated == before.estimated


def test_a_bundled_demand_is_kept_until_its_sheet_is_edited():
    scenario = load_scenario("line4-day")
    data = scenario_to_workbook(scenario)
    assert scenario_from_bytes(data, "a.xlsx") == scenario
    sheets = workbook_cells(data, "a.xlsx")
    sheets["Demand"] = [*sheets["Demand"][:4], ["7:00", "8:00", *scenario.line.short_turn, 50]]
    demand = demand_for(scenario_from_bytes(workbook(**sheets), "a.xlsx"))
    assert (demand.trips.sum(), demand.estimated) == (50, True)


def test_time_cells_read_as_they_were_meant():
    scenario = scenario_from_bytes(workbook(Settings=SETTINGS, Stations=STATIONS, Intervals=INTERVALS))
    (first,) = scenario.intervals
    assert [station.run.up for station in scenario.line.stations[1:]] == [150, 100]
    assert (first.start, first.end) == (25_200, 28_800)
    assert (first.area2_headway.up, first.area1_headway.up) == (300, 600)


def test_the_faults_of_all_sheets_are_named_at_once():
    settings, stations = [*SETTINGS, ["train > capacty", 900]], [*STATIONS, ["D", "soon"]]
    with pytest.raises(InputError) as raised:
        scenario_from_bytes(workbook(Settings=settings, Stations=stations, Intervals=INTERVALS), "a.xlsx")
    setting, station = raised.value.faults
    assert setting.endswith('did you mean "train > capacity"?')
    assert station.startswith('a.xlsx, sheet "Stations": row 5, column "run"')


def test_an_unreadable_cell_hides_no_other_fault():
    settings = [*SETTINGS, ["train > capacity", "many"], ["limits > max_fleet", 0]]
    stations = [*STATIONS, ["B", "soon"], ["D", 60]]
    intervals = [*INTERVALS, ["7:30", "9:00", "often", 600]]
    with pytest.raises(InputError) as raised:
        scenario_from_bytes(workbook(Settings=settings, Stations=stations, Intervals=intervals))
    causes = [
        '"many"',
        '"soon"',
        '"often"',
        "max_fleet: must be above 0",
        '"B" is listed 2 times',
        "overlaps",
    ]
    assert all(cause in fault for cause, fault in zip(causes, raised.value.faults, strict=True))


def test_a_newer_workbook_is_not_blamed_for_its_new_settings():
    settings = [*SETTINGS, ["format", 3], ["novelty", 1]]
    with pytest.raises(InputError) as raised:
        scenario_from_bytes(workbook(Settings=settings, Stations=STATIONS, Intervals=INTERVALS))
    (fault,) = raised.value.faults
    assert "update Turnback" in fault


def test_the_settings_may_have_remarks_and_their_columns_in_any_order():
    settings = [
        ["second value", "setting", "value", "", "Remarks"],
        ["B", "line > short_turn", "A", "", "agreed"],
        ["B", "line > depots", "A", "C", "to check"],
        ["", "name", "", "", "none yet"],
    ]
    scenario = scenario_from_bytes(workbook(Settings=settings, Stations=STATIONS, Intervals=INTERVALS))
    assert (scenario.line.short_turn, scenario.line.depots) == (("A", "B"), ("A", "B", "C"))
    assert scenario.name == "Unnamed line"


def read(account=None, settings=(), intervals=INTERVALS, **others):
    data = workbook(Settings=[*SETTINGS, *settings], Stations=STATIONS, Intervals=intervals, **others)
    return scenario_from_bytes(data, "a.xlsx", account)


def test_percentages_and_minutes_are_read_and_a_stray_sheet_is_named():
    settings = [["passengers > growth", "95 %"], ["limits > turnaround", 3, 12.5]]
    intervals = [["start", "end", "area2_headway (min)", "area1_headway"], ["7:00", "8:00", 5, 600]]
    scenario = read(account := Account(), settings, intervals, Terminal=[["name"]])
    assert (scenario.passengers.growth, scenario.limits.turnaround) == (0.95, (180, 750))
    assert scenario.intervals == read().intervals
    assert account.notes() == [
        'Left out sheet "Terminal": no part of a scenario in format 1; did you mean "Terminals".',
        'The plain numbers in row 4 of sheet "Settings" were read as minutes.',
    ]


def test_an_unknown_column_of_figures_is_asked_about():
    intervals = [[*INTERVALS[0], "Züge"], [*INTERVALS[1], 12]]
    with pytest.raises(DoubtError, match='"Intervals", column E'):
        read(intervals=intervals)
    assert read(Account({"intervals.E": "services"}), intervals=intervals).intervals[0].services.up == 12


def test_a_setting_with_two_values_is_refused():
    with pytest.raises(InputError, match="has another value in row 3"):
        read(settings=[["limits > max_fleet", 6], ["limits > max_fleet", 7]])


@pytest.mark.parametrize(
    ("saved", "cause"), [("#REF!", "shows the error #REF!"), ("", "no saved value"), (0, "no saved value")]
)
def test_a_formula_without_a_value_is_never_an_empty_cell(saved, cause):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        for name, rows in (("Stations", STATIONS), ("Intervals", INTERVALS), ("Settings", SETTINGS)):
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, map(str, row))
        sheet.write(2, 0, "limits > max_fleet")
        sheet.write_formula(2, 1, "=Z1", None, saved)
    with pytest.raises(InputError, match=f'"Settings": row 3, column "value": .*{cause}'):
        scenario_from_bytes(file.getvalue(), "a.xlsx")


def test_a_time_past_midnight_in_the_1904_date_system():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"date_1904": True}) as book:
        book.add_worksheet("S").write_row(0, 0, [1, 25 / 24], book.add_format({"num_format": "h:mm"}))
    assert workbook_cells(file.getvalue(), "a") == {"S": [["24:00:00", "25:00:00"]]}


def test_an_error_in_the_demand_is_not_taken_for_no_trips():
    with pytest.raises(InputError, match='"Demand": row 2, column C: shows the error #N/A'):
        read(Demand=[["", "A", "C"], ["A", 0, "#N/A"], ["C", 4, 0]])
