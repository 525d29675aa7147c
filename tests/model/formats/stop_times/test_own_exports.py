"""Turnback's CSV file and workbook, read back."""

from datetime import date

import pytest

from model.formats.gtfs import read_day
from model.formats.importing.exact import import_day
from model.formats.stop_times import read_timetable
from model.formats.tables.workbook import workbook_cells
from model.formats.timetables.feed_details import ServiceDates
from model.formats.timetables.feed_file import ROUTE, plan_feed
from model.formats.timetables.plan_workbook import plan_workbook
from model.formats.timetables.stop_times_file import stop_times_csv
from model.validation.errors import InputError
from tests.fork import WAYS, fork, run, timetable
from tests.mixed_day import mixed_day, placed_fork
from tests.odd_line import ODD_NAMES, odd_line_at_midnight
from tests.stop_times import calls
from tests.tables import workbook

DATES = ServiceDates(date(2027, 3, 1), date(2027, 3, 2))
EXPORTS = [stop_times_csv, plan_workbook]


def edited(edit):
    sheets = workbook_cells(plan_workbook(fork(), mixed_day()), "plan.xlsx")
    edit(sheets)
    return read_timetable(workbook(**sheets), "plan.xlsx")


@pytest.mark.parametrize("export", EXPORTS)
def test_ids_calls_directions_and_chains_come_back(export):
    plan = mixed_day()
    day, notes = read_timetable(export(fork(), plan), "plan")
    assert [(trip.id, tuple(visit[:3] for visit in trip.visits)) for trip in day.trips] == [
        (service.id, service.calls) for service in plan.services
    ]
    assert [trip.direction_id for trip in day.trips] == ["0", "0", "1", "1"]
    assert [trip.block for trip in day.trips] in (["1", "2"] * 2, ["Red", "Blue"] * 2)
    assert notes.doubts == []


@pytest.mark.parametrize("export", EXPORTS)
def test_names_that_look_like_formulas_come_back(export):
    day, _ = read_timetable(export(*odd_line_at_midnight()), "plan")
    times = ["23:55", "23:57-23:57:30", "23:59:30-24:00", "24:02-24:02:30", "24:04:30"]
    assert calls(day)["U0"] == ", ".join(map(" ".join, zip(ODD_NAMES, times, strict=True)))
    assert (len(day.trips), len({trip.block for trip in day.trips})) == (18, 6)


@pytest.mark.parametrize("export", EXPORTS)
def test_ids_stay_as_they_are_and_a_night_trip_stays_early(export):
    starts = {"'=1": "00:10", "'s": "06:00", "007": "15:00", "Total": "23:30"}
    plan = timetable(*(run(name, WAYS["Fir"], starts[name], at) for at, name in enumerate(starts)))
    day, _ = read_timetable(export(fork(), plan), "plan")
    assert [trip.id for trip in day.trips] == list(starts)


def test_the_workbook_keeps_closed_calls_empty_runs_and_places_and_the_csv_says_that_it_cannot():
    day, _ = read_timetable(plan_workbook(placed_fork(), mixed_day()), "plan.xlsx")
    assert ["".join(str(int(visit.open)) for visit in trip.visits) for trip in day.trips] == [
        *("1111", "1111", "0000", "01111")
    ]
    assert (day.name, day.sites["Fir"].km, day.sites["Alder"].lat) == ("Fork", 5, 48)
    _, notes = read_timetable(stop_times_csv(fork(), mixed_day()), "plan.csv")
    assert any("cannot mark closed calls or empty runs" in note for note in notes.assumptions)


@pytest.mark.parametrize(
    "export", [plan_workbook, lambda *both: plan_feed(*both, DATES)], ids=["book", "feed"]
)
def test_an_import_of_the_export_has_the_very_same_services(export):
    plan = mixed_day()
    data = export(placed_fork(), plan)
    day = read_timetable(data, "plan.xlsx") if export is plan_workbook else read_day(data, [ROUTE])
    assert import_day(*day).plan.services == plan.services


def test_chains_that_were_inferred_are_still_in_doubt():
    _, notes = read_timetable(plan_workbook(fork(), mixed_day(chains_inferred=True)), "plan.xlsx")
    assert "still an estimate" in notes.doubts[0]


def test_edits_to_a_timetable_sheet_are_followed():
    def edit(sheets):
        up = sheets["Timetable up"]
        up[4][5:] = ["05:50", "|", "05:54", "", "", "05:56"]
        up[5][2] = 7
        up.append(["N9", "", "", "", "", "08:00", "08:03"])

    day, notes = edited(edit)
    assert calls(day)["M1"] == "Alder 05:49:15-05:50, Cedar 05:53:30-05:54, Dogwood 05:56-05:56:07"
    assert [trip.block for trip in day.trips] == ["Red", "Blue-1", "Red", "Blue-2", ""]
    said = " ".join(notes.assumptions)
    assert "were not used: M1 at Birch." in said
    assert "were given none: N9 at Alder, N9 at Birch." in said
    assert "were not read: Summary, Chains, Depots." in said


def test_an_edit_that_leaves_no_time_for_a_dwell_is_refused():
    with pytest.raises(InputError, match='"M1" has no time for its dwell of 30 s at Birch'):
        edited(lambda sheets: sheets["Timetable up"][4].__setitem__(6, "06:00:10"))


def test_a_workbook_without_dwells_is_read_by_its_departures():
    day, notes = edited(
        lambda sheets: [sheets.pop(name) for name in ("Dwells up", "Dwells down", "Stations")]
    )
    assert calls(day)["M1"] == "Alder 06:00, Birch 06:02:30, Cedar 06:05, Dogwood 06:07"
    assert any("has no dwells" in note for note in notes.assumptions)
