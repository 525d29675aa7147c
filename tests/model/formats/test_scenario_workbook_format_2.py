import pytest

from model.formats.demand.sources import demand_for
from model.formats.demand.store import keep_demand
from model.formats.scenario_file import load_scenario, scenario_from_bytes
from model.formats.scenario_workbook.writing import scenario_to_workbook
from model.formats.tables.workbook import workbook_cells
from model.validation.errors import InputError
from tests.fork import fork, fork_tables, stations
from tests.lines import five_stations
from tests.tables import workbook


def everything():
    """Names that a sheet could take for something else, and every key of format 2."""
    areas = ["start", "North (old)", "North > new"]
    targets = [300, "none", {"up": 3700, "down": "none"}]
    hours = {"headways": dict(zip(areas, targets, strict=True))}
    tables = fork_tables()
    return fork(
        line={"overtaking": ["Birch", "Elm"], "depots": ["Alder", "Fir"]},
        branch=[
            *tables["branch"],
            {"junction": "Cedar", "side": "up", "stations": stations(Gum=2.5)},
            {"junction": "Elm", "side": "down", "stations": stations(Hazel=3)},
        ],
        pattern=[
            {"name": "All stations", "between": ["Alder", "Dogwood"], "skips": []},
            {"name": "007", "between": ["Fir", "Alder"], "skips": ["Birch", "Cedar", "Elm"]},
        ],
        area=[area | {"name": name} for area, name in zip(tables["area"], areas, strict=True)],
        interval=[
            {"start": "06:00", "end": "07:00", "running": 1.05, "patterns": ["All stations", "007"], **hours},
            {"start": "07:00", "end": "24:30", "patterns": [], **hours},
            {"start": "24:30", "end": "25:00", **hours},
        ],
        objective={"trains": "pull-outs"},
        timetable=f"upload:{'0' * 32}:today.json",
    )


def edited(scenario, sheet, row, column, cell):
    sheets = workbook_cells(scenario_to_workbook(scenario), "a.xlsx")
    sheets[sheet][row][column] = cell
    return scenario_from_bytes(workbook(**sheets), "a.xlsx")


@pytest.mark.parametrize("scenario", [everything, fork, lambda: fork(**UNBRANCHED)])
def test_it_reads_back_whole(scenario, tmp_path):
    path = tmp_path / "line.xlsx"
    path.write_bytes(scenario_to_workbook(scenario()))
    assert load_scenario(path) == scenario()


UNBRANCHED = {
    "branch": None,
    "pattern": [{"name": "Main", "between": ["Alder", "Dogwood"]}],
    "area": [{"name": "All", "between": ["Alder", "Dogwood"]}],
    "interval": [{"start": "06:00", "end": "07:00", "headways": {"All": 300}}],
}


def test_a_timetable_is_found_beside_a_workbook_on_disk_and_is_only_text_in_an_upload(tmp_path):
    path = tmp_path / "line.xlsx"
    path.write_bytes(scenario_to_workbook(fork(timetable="today.json")))
    assert load_scenario(path).timetable == str(tmp_path / "today.json")
    assert scenario_from_bytes(path.read_bytes()).timetable == "today.json"


def test_the_demand_sheet_covers_the_branches():
    demand = keep_demand(b"hour,origin,destination,passengers\n6,Alder,Fir,12\n", "d.csv")
    after = demand_for(scenario_from_bytes(scenario_to_workbook(fork(passengers={"demand": demand}))))
    assert after.trips[0, 0, 5] == after.trips.sum() == 12


def test_one_direction_of_one_area_can_be_edited():
    (interval,) = edited(fork(), "Intervals", -1, 7, "None").intervals
    assert interval.model_dump()["headways"]["Spur"] == {"up": 600, "down": "none"}


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (("Branches", -1, 1, "Birch"), 'this branch has the junction "Cedar" above'),
        (("Branches", -1, 5, "soon"), 'sheet "Branches": row 7, column "run"'),
        (("Patterns", -1, 2, ""), "give both from and to"),
        (("Intervals", -1, 2, "often"), 'column "headway > Trunk": "often" is not a duration'),
        (("Intervals", -2, 2, "headway > Trunc"), 'did you mean "Trunk"?'),
        (("Intervals", -2, 3, "headway_dwn > Trunk"), "is not a known column"),
        (("Intervals", -2, 3, "headway > Trunk"), "is there twice"),
    ],
)
def test_a_faulty_edit_is_named(edit, cause):
    with pytest.raises(InputError) as raised:
        edited(fork(), *edit)
    assert cause in str(raised.value)


def test_a_workbook_of_format_1_has_no_new_sheet_and_minds_none():
    sheets = workbook_cells(scenario_to_workbook(five_stations()), "a.xlsx")
    assert list(sheets) == ["Settings", "Stations", "Terminals", "Intervals", "Demand"]
    own = [["name", "thoughts"], ["Peak", "more trains"]]
    assert scenario_from_bytes(workbook(**sheets, Patterns=own, Branches=own)) == five_stations()


def test_a_station_that_would_be_lost_as_a_total_is_refused():
    branch = {"junction": "Birch", "side": "up", "stations": stations(Total=2)}
    with pytest.raises(InputError, match='"Total" would be read back as a row of totals'):
        scenario_to_workbook(fork(branch=[*fork_tables()["branch"], branch]))


def test_a_first_station_with_only_a_name_is_not_taken_for_a_comment():
    whole = {"name": "All", "between": ["#1", "#2"]}
    scenario = fork(
        line={"stations": [{"name": "#1", "km": 0}, {"name": "#2", "km": 1, "run": 60}]},
        branch=None,
        pattern=[whole],
        area=[whole],
        interval=[{"start": "06:00", "end": "07:00", "headways": {"All": 300}}],
    )
    assert scenario_from_bytes(scenario_to_workbook(scenario)) == scenario
