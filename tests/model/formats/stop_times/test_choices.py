"""The decisions about a spreadsheet of stop times, and the choices that overrule them."""

import pytest

from model.formats.stop_times import read_timetable
from model.formats.tables.account import Account, DoubtError
from model.validation.errors import InputError
from tests.stop_times import DOWN, UP, calls
from tests.tables import workbook

CALLS = "101,Alder,7:00\n101,Birch,7:03\n101,Cedar,7:10\n102,Cedar,7:15\n102,Birch,7:22\n102,Alder,7:25\n"
BOTH = {"101": UP, "102": DOWN}


def read(data, **choices):
    account = Account({key.replace("_", "."): value for key, value in choices.items()})
    day, _ = read_timetable(data if isinstance(data, bytes) else data.encode(), "day", account)
    return calls(day), [f"{each.what}: {each.why}" for each in account.left_out]


def doubts(data):
    with pytest.raises(DoubtError) as refusal:
        read(data)
    return [each.key for each in refusal.value.decisions]


@pytest.mark.parametrize("header", ["Vuoro,Asema,Aika\n", "Vuoro,station,time\n", ""])
def test_columns_under_unknown_headings_are_told_by_their_cells(header):
    assert read(header + CALLS) == (BOTH, [])
    assert read(header + CALLS.replace("101,B", ",B").replace("102,A", ",A")) == (BOTH, [])


def test_a_departure_is_told_from_an_arrival_and_is_no_station_of_a_grid():
    rows = "".join(f"{row},{row[-4:]}\n" for row in CALLS.replace("7:03", "7:04").split())
    trips, _ = read("Vuoro,Asema,Lähtee,Saapuu\n" + rows.replace("7:04,7:04", "7:04,7:03"))
    assert trips["102"] == DOWN
    assert trips["101"] == read("trip,station,dep,arr\n" + rows.replace("7:04,7:04", "7:04,7:03"))[0]["101"]


def test_a_chosen_column_displaces_the_one_that_was_guessed():
    text = "trip,station,Soll,time\n" + CALLS.replace("\n", ",late\n")
    assert read(text, C="time") == (BOTH, ['column "time": not needed here'])
    with pytest.raises(InputError, match='two columns are read as "Time"'):
        read(text, C="time", D="time")


def test_one_of_several_days_is_chosen_in_a_column_or_by_sheet():
    text = "trip,station,time,day\n" + CALLS.replace("\n", ",Mo\n", 3).replace("5\n", "5,Su\n")
    assert doubts(text) == ["D.day"]
    assert read(text, D_day="Su")[0] == {"102": DOWN}
    assert read(text, D_day="all")[0] == BOTH

    rows = [row.split(",") for row in f"trip,station,time\n{CALLS}".split()]
    book = workbook(Weekdays=rows[:4], Sunday=rows[:1] + rows[4:])
    assert doubts(book) == ["day"]
    assert read(book, day="Sundays") == ({"102": DOWN}, ['sheet "Weekdays": another day'])
    assert read(book, sheet2="leave-out")[0] == {"101": UP}


def test_times_in_a_grid_that_are_at_no_station_are_left_out_or_asked_about():
    up = "Train,Alder,Birch,Cedar,Kesto\n101,7:00,7:03,7:10,0:10\n103,8:00,8:03,8:10,0:10\n"
    trips, left_out = read(up)
    assert (trips["101"], left_out) == (UP, ['column E ("Kesto"): not times of day'])

    both = "Train,Alder,Birch,Cedar,Paluu\n101,7:00,7:03,7:10,7:15\n\n"
    both += "Train,Cedar,Birch,Alder\n102,7:15,7:22,7:25\n"
    assert doubts(both) == ["times.Paluu"]
    assert read(both, times_Paluu="leave-out")[0] == BOTH
    assert read(both, times_Paluu="station")[0]["101"] == f"{UP}, Paluu 07:15"


def test_a_grid_of_codes_is_turned_as_chosen():
    text = ",A1,B2,C3\nX1,7:00,7:03,7:06\nY2,7:10,7:13,7:16\n"
    assert doubts(text) == ["layout"]
    assert list(read(text, layout="stations-across")[0]) == ["X1", "Y2"]
    assert list(read(text, layout="stations-down")[0]) == ["A1", "B2", "C3"]
