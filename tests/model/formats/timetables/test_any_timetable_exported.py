"""Every export, of a day with branches, skipped stations, closed calls and an empty run."""

import csv
import io
import zipfile
from datetime import date, timedelta

import gtfs_guru
import pytest

from model.formats.coordinates_table import with_coordinates
from model.formats.tables.workbook import workbook_cells
from model.formats.timetables import printed_sheet
from model.formats.timetables.block_names import Leg, block_names
from model.formats.timetables.feed_details import ServiceDates, lacks
from model.formats.timetables.feed_file import plan_feed
from model.formats.timetables.plan_workbook import plan_workbook
from model.formats.timetables.stop_times_file import stop_times_csv
from model.validation.errors import InputError
from tests.fork import WAYS, fork, run, timetable
from tests.mixed_day import mixed_day, placed_fork
from tests.shuttle import shuttle, shuttle_day

DATES = ServiceDates(date(2027, 3, 1), date(2027, 6, 30))


def sheets_of(plan):
    return workbook_cells(plan_workbook(fork(), plan), "plan.xlsx")


def test_the_csv_has_each_call_to_the_second_and_warns_of_what_it_cannot_say(caplog):
    lines = stop_times_csv(fork(), mixed_day()).decode("utf-8-sig").splitlines()
    assert lines[1] == "M1,up,1,1,1,Alder,05:59:15,06:00:00"
    assert lines[4:7] == [
        "M1,up,1,1,4,Dogwood,06:07:00,06:07:07",
        "X2,up,2,2,1,Alder,06:05:01,06:05:01",
        "X2,up,2,2,2,Cedar,06:09:01,06:09:31",
    ]
    assert len(lines) == 1 + 4 + 4 + 4 + 5
    assert "lists 5 of its calls like any other" in caplog.text


def test_the_workbook_shows_branches_passes_dwells_and_closed_calls():
    sheets = sheets_of(mixed_day())
    assert sheets["Timetable up"][3:] == [
        ["Service", "Train", "Chain", "Block", "Type", "Alder", "Birch", "Cedar", "Elm", "Fir", "Dogwood"],
        ["M1", 1, 1, "Red", "Full-length", "06:00:00", "06:02:30", "06:05:00", "", "", "06:07:00"],
        ["X2", 2, 2, "Blue", "Full-length", "06:05:01", "|", "06:09:31", "06:12:01", "06:14:01", ""],
    ]
    assert [row[4] for row in sheets["Timetable down"][4:]] == ["Empty", "Short"]
    assert sheets["Dwells up"][4:] == [["M1", 45, 30, 30, "", "", 7], ["X2", 0, "", 30, 30, 0, ""]]
    assert sheets["Closed calls"][4:] == [["A4", "Fir"]]
    assert [row[:2] for row in sheets["Stations"][-2:]] == [["Elm", 3.5], ["Fir", 5]]


def test_the_summary_claims_nothing_that_the_timetable_does_not():
    title, quality, _, _, *rows = sheets_of(mixed_day(name="Today", chains_inferred=True))["Summary"]
    figures = {row[0]: row[1] for row in rows}
    assert title[0] == "Fork: Today"
    assert "best" not in quality[0].lower()
    assert (figures["Fleet (estimate)"], figures["Most out at once (estimate)"]) == (2, 2)
    assert (figures["Services"], figures["Empty runs"], figures["Train-km"]) == (3, 1, 16)
    assert figures["Train-hours (estimate)"] == 0.7  # 19:00 and 23:29
    assert "Zone from" not in figures


def test_the_feed_is_valid_and_marks_closed_calls_empty_runs_and_blocks(tmp_path):
    path = tmp_path / "feed.zip"
    path.write_bytes(plan_feed(placed_fork(), mixed_day(), DATES))
    assert [notice.code for notice in gtfs_guru.validate(str(path), date="2027-03-01").errors()] == []
    with zipfile.ZipFile(path) as archive:
        trips, calls = (
            list(csv.DictReader(io.StringIO(archive.read(name).decode())))
            for name in ("trips.txt", "stop_times.txt")
        )
    assert [trip["block_id"] for trip in trips] == ["Red", "Blue", "Red", "Blue"]
    assert [trip["trip_headsign"] for trip in trips] == ["Dogwood", "Fir", "", "Alder"]
    for column in ("pickup_type", "drop_off_type"):
        assert "".join(call[column] for call in calls) == "0000" + "0000" + "1111" + "10000"
    assert [float(call["shape_dist_traveled"]) for call in calls[-5:]] == [0, 1.5, 3, 4, 5]


def test_chains_share_a_block_only_where_an_import_would_cut_it():
    out, back = ("Alder", "Fir", 100, 200), ("Fir", "Alder", 300, 400)
    chains = {
        1: [Leg("Moves", *out)],
        2: [Leg("Moves", "Elm", "Alder", 300, 400)],
        3: [Leg("Stays", *out)],
        4: [Leg("Stays", *back)],
        5: [Leg("Stays-1", *out)],
        6: [Leg("One", *out), Leg("Other", *back)],
    }
    assert block_names(chains) == {1: "Moves", 2: "Moves", 3: "Stays-2", 4: "Stays-3", 5: "Stays-1", 6: "6"}


def test_stations_on_a_branch_need_and_take_coordinates():
    placed = with_coordinates(fork(), b"name,lat,lon\nFir,48,2\nAlder,49,2\n", "where.csv")
    assert lacks(placed, DATES)[-1].cause == "No coordinates for Birch, Cedar, Dogwood, Elm"


@pytest.mark.parametrize("export", [stop_times_csv, plan_workbook, lambda *both: plan_feed(*both, DATES)])
def test_a_service_that_would_be_lost_or_mistimed_is_refused(export):
    early = run("N1", WAYS["Fir"], "00:00", 1)
    early["calls"][0][1] = -30
    with pytest.raises(InputError) as refusal:
        export(placed_fork(), timetable(early, run("R2", ["Dogwood", "Cedar", "Elm"], "06:00", 2)))
    reversing, negative = refusal.value.faults
    assert reversing.startswith("R2 runs from Dogwood to Elm")
    assert negative.startswith("N1 starts before 00:00")


def test_rows_past_the_end_of_a_sheet_are_refused(monkeypatch):
    monkeypatch.setattr(printed_sheet, "MAX_SHEET_ROWS", 10)
    with pytest.raises(InputError, match="and Excel takes 10"):
        sheets_of(mixed_day())


@pytest.mark.parametrize(("last", "days", "warned"), [(1440, 2, True), (1439, 2, False), (1440, 1, False)])
def test_a_feed_warns_of_a_train_on_top_of_the_next_days_first(caplog, last, days, warned):
    places = [{"lat": 50, "lon": 4}, {"lat": 50.1, "lon": 4}]
    stations = [
        each | place for each, place in zip(shuttle().to_dict()["line"]["stations"], places, strict=True)
    ]
    scenario = shuttle().changed(line={"stations": stations}, operator=placed_fork().to_dict()["operator"])
    plan_feed(scenario, shuttle_day([0, last]), DATES._replace(last=DATES.first + timedelta(days - 1)))
    assert ("next day's first: U1 at 30:00." in caplog.text) == warned
