"""Printed grids. Each sample is read as it stands, and again turned on its side."""

import csv
import io
from datetime import time, timedelta
from itertools import zip_longest

import pytest

from model.formats.stop_times import read_timetable
from model.formats.tables.account import Account
from model.validation.errors import InputError
from tests.stop_times import DOWN, UP, calls, read, refusal
from tests.tables import workbook

EXPRESS = "Alder 07:30, Cedar 07:38"
PLAIN = "Station,101,103\nAlder,7:00,7:30\nBirch,7:03,|\nCedar,7:10,7:38\n"
BACK = "Station,102\nCedar,7:15\nBirch,7:22\nAlder,7:25\n"


def turned(text):
    out = io.StringIO()
    csv.writer(out).writerows(zip_longest(*csv.reader(io.StringIO(text)), fillvalue=""))
    return out.getvalue()


@pytest.fixture(params=[str, turned], ids=["stations down", "stations across"])
def way(request):
    return request.param


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        *(PLAIN.replace("|", mark) for mark in ("", "-", "…", "..", "pass", "↓")),
        *(PLAIN.replace("Station", corner) for corner in ("", "Train", "Train No.", "Stations / Trains")),
        PLAIN.replace("7:", "07"),
        PLAIN.replace("7:", "7").replace("Station", ""),
        PLAIN.replace("7:", "7."),
        PLAIN.replace("7:", "7.").replace(".00", "").replace("0,", ",").replace("7.30", "7.3"),
        PLAIN.replace("7:", "7h"),
        "Station,101,103\nAlder,7:00 am,7:30a\nBirch,7.03 a.m.,\nCedar,07:10:00 AM,7:38 am\n",
        "Station,101,103\nAlder,0.291667,0.3125\nBirch,0.29375,\nCedar,0.298611,0.318056\n",
        "Alder,7:00,7:30\nBirch,7:03,\nCedar,7:10,7:38\nTrain,101,103",
        PLAIN.replace("Station", "Service,Local,Local\nZug").replace("Service", "Type"),
        "No,Station,101,103\n1,Alder,0700,0730\n2,Birch,0703,\n3,Cedar,0710,0738",
        PLAIN + "Next trip at,7:15,7:45",
        ",101,103\nAlder,7:00,7:30\n\nBirch,7:03,|\n\nCedar,7:10,7:38\n",
        "Seq,,Station,101,103,\n1,A1,Alder,7:00,7:30,lift\n2,B2,Birch,7:03,,\n3,C3,Cedar,7:10,7:38,ramp",
        "Train,101,103\nType,Local,Express\nAlder,7:00,7:30\nBirch,7:03,\nCedar,7:10,7:38\n"
        "Journey time,0:10,0:08",
    ],
)
def test_the_same_two_trains_however_they_are_printed(text, way):
    assert calls(read(way(text))[0]) == {"101": UP, "103": EXPRESS}


@pytest.mark.parametrize(
    "text",
    [
        f"{PLAIN}\n{BACK}",
        f"{PLAIN}{BACK}",
        f"{PLAIN}\nStation,102\nAlder,7:25\nBirch,7:22\nCedar,7:15\n",
        "Station,101,102,103\nAlder,7:00,7:25,7:30\nBirch,7:03,7:22,\nCedar,7:10,7:15,7:38\n",
        "Station,101,103,,Station,102\nAlder,7:00,7:30,,Cedar,7:15\nBirch,7:03,,,Birch,7:22\n"
        "Cedar,7:10,7:38,,Alder,7:25\n",
    ],
    ids=["apart", "touching", "upward", "mixed", "side by side"],
)
def test_both_directions_on_one_sheet(text, way):
    assert calls(read(way(text))[0]) == {"101": UP, "102": DOWN, "103": EXPRESS}


def test_stations_may_stand_between_the_two_directions():
    day, _ = read("101,Station,102\n7:00,Alder,7:25\n7:03,Birch,7:22\n7:10,Cedar,7:15\n")
    assert calls(day) == {"101": UP, "102": DOWN}


def test_a_stop_may_be_called_station(way):
    assert calls(read(way(PLAIN.replace("Birch", "Station")))[0])["101"] == UP.replace("Birch", "Station")


def test_trains_may_be_named_by_their_times(way):
    assert calls(read(way(PLAIN.replace("101,103", "7:00,7:30")))[0]) == {"7:00": UP, "7:30": EXPRESS}


def test_titles_give_directions_and_are_named(way):
    day, notes = read(f"Red line\nDown trains\n{way(BACK)}\nUp trains\n{way(PLAIN)}\nNo bicycles\n")
    assert {trip.id: trip.direction_id for trip in day.trips} == {"101": "0", "102": "1", "103": "0"}
    [note] = [note for note in notes.assumptions if "not used" in note]
    assert all(text in note for text in ('row 1 ("Red line")', "No bicycles"))


@pytest.mark.parametrize(
    "text",
    [
        "Train,,1,2\nAlder,dep,7:00,7:30\nBirch,arr,7:03,7:33\n,dep,7:04,7:34\nCedar,arr,7:10,7:40\n",
        "Train,,1,2\nAlder,d,7:00,7:30\nBirch,a,7:03,7:33\nBirch,d,7:04,7:34\nCedar,a,7:10,7:40\n",
        "Train,1,2\nAlder dep,7:00,7:30\nBirch (arr),7:03,7:33\nBirch (dep),7:04,7:34\nCedar arr.,7:10,7:40",
        "Train,1,2\nAlder,7:00,7:30\nBirch,7:03,7:33\nBirch,7:04,7:34\nCedar,7:10,7:40\n",
        "Train,1,2\nCedar,7:10,7:40\nBirch,7:04,7:34\nBirch,7:03,7:33\nAlder,7:00,7:30\n",
        "Train,1,,2,\nStation,arr,dep,arr,dep\n"
        "Alder,,7:00,,7:30\nBirch,7:03,7:04,7:33,7:34\nCedar,7:10,,7:40",
    ],
)
def test_arrivals_and_departures(text, way):
    assert calls(read(way(text))[0]) == {
        "1": "Alder 07:00, Birch 07:03-07:04, Cedar 07:10",
        "2": "Alder 07:30, Birch 07:33-07:34, Cedar 07:40",
    }


def test_trains_without_numbers_are_named_in_time_order(way):
    day, _ = read(way("Alder,7:00,7:30\nBirch,7:03,\nCedar,7:10,7:38\n\nCedar,7:15\nBirch,7:22\nAlder,7:25"))
    assert calls(day) == {"T1": UP, "T2": DOWN, "T3": EXPRESS}


def test_blocks_and_km_are_read(way):
    day, notes = read(
        way("Station,km,101,103\nAlder,0,7:00,7:30\nBirch,1.5,7:03,\nCedar,4,7:10,7:38\nBlock,,B1,B2")
    )
    assert [trip.block for trip in day.trips] == ["B1", "B2"]
    assert {name: site.km for name, site in day.sites.items()} == {"Alder": 0, "Birch": 1.5, "Cedar": 4}
    assert not any("not used" in note for note in notes.assumptions)


def test_the_clock_starts_again_at_midnight(way):
    day, _ = read(way("Train,1,2,3\nAlder,11:20 pm,11:55 pm,12:25 am\nBirch,11:30 pm,12:05 am,12:35 am"))
    assert list(calls(day).values())[1:] == ["Alder 23:55, Birch 24:05", "Alder 24:25, Birch 24:35"]


def test_a_night_service_ends_the_day_in_the_order_that_it_is_printed():
    hours = [*range(4, 24), *range(4)]
    day, _ = read("\n".join(["Alder,Birch", *(f"{hour}:00,{hour}:10" for hour in hours)]))
    assert [trip.departure // 3600 for trip in day.trips] == list(range(4, 28))


def test_a_workbook_has_a_sheet_for_each_direction_and_time_cells():
    up = [["Train", "Alder", "Birch"], [1, time(23, 50), timedelta(hours=24, seconds=30)]]
    down = [[None, 2], ["Birch", time(7, 5)], ["Alder", time(7, 15, 1)]]
    day, _ = read_timetable(workbook(Down=down, Up=up), "a.xlsx")
    assert calls(day) == {"2": "Birch 07:05, Alder 07:15:01", "1": "Alder 23:50, Birch 24:00:30"}
    assert [trip.direction_id for trip in day.trips] == ["1", "0"]
    with pytest.raises(InputError, match='different days, "Weekdays" and "Sunday"'):
        read_timetable(workbook(Weekdays=up, Sunday=down), "a.xlsx")


def test_codes_on_both_sides_are_told_apart_only_by_the_corner():
    codes = "{},P1,P2\nQ1,7:00,7:05\nQ2,7:10,7:15"
    assert "either the rows or the columns could be the stations" in refusal(codes.format("Train"))
    assert "either the rows" in refusal(codes.format("Station").replace("Q", ""))
    assert calls(read(codes.format("Train").replace("Q", ""))[0])["1"] == "P1 07:00, P2 07:05"
    assert calls(read(codes.format("Station / Train"))[0])["P1"] == "Q1 07:00, Q2 07:10"
    assert calls(read(codes.format("Train / Station"))[0])["Q1"] == "P1 07:00, P2 07:05"


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (PLAIN.replace("103", "101"), 'Several trips have the number "101"'),
        (f"{PLAIN}\n{PLAIN}", 'listed twice were used once: "101", "103"'),
        (f"{PLAIN}\n{PLAIN.replace(',10', ',20')}", "with the very times of another were kept"),
        (PLAIN.replace("Birch", "Via"), "hold times, but were not read"),
        (PLAIN.replace("7:38", ""), 'fewer than two calls were left out: train "103"'),
        (PLAIN.replace("7:30", "4:30").replace("7:38", "4:38").replace("7:", "8:"), "suggests a 12-hour one"),
    ],
)
def test_what_could_change_the_fleet_is_a_doubt(text, doubt, way):
    assert doubt in " ".join(read(way(text))[1].doubts)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PLAIN.replace("7:03", "7:03x"), '"7:03x" is not a time of day'),
        (PLAIN.replace("|", "soon").replace("7:03", "7:02"), '"soon" is not a time of day'),
        (PLAIN.replace("7:03,|", "7;03,7;33"), '"7;03" is not a time of day'),
        (PLAIN.replace("7:03", "7:13"), "goes back in time"),
        (PLAIN + "Birch,7:20,7:45\n", '"Birch" comes again'),
        (
            ",1,,2\nAlder,7:00,then every,9:00\nBirch,7:03,10 minutes,9:03\nCedar,7:09,,9:09",
            "list every train",
        ),
        (",1,2\n,AM,PM\nAlder,7:00,7:00\nBirch,7:03,7:04", "stands apart from its times"),
        (",1,2\nAlder,12:30,1:00\nBirch,12:40,1:10", "could be at night or in the afternoon"),
        (",,1,2\nAlder,0:00,7:00,7:30\nBirch,0:03,7:03,7:33", "could be a train at 00:00"),
        ("7:00,7:10\n7:05,7:15", "no timetable found"),
    ],
)
def test_what_is_wrong_or_in_doubt_is_refused(text, cause, way):
    assert cause in refusal(way(text))


def with_rows(*rows):
    return PLAIN.replace("|", "7:33").replace("Cedar", "\n".join([*rows, "Cedar"]))


@pytest.mark.parametrize("colon", [":", ""])
@pytest.mark.parametrize("rows", [["Laituri,1,2"], ["Juna,101,103"], ["Tor,,2b", "Uwagi,tylko pt,"]])
def test_rows_among_the_stations_that_hold_no_times_are_named_as_left_out(rows, colon, way):
    day, notes = read(way(with_rows(*rows).replace(":", colon)))
    assert calls(day) == {"101": UP, "103": "Alder 07:30, Birch 07:33, Cedar 07:38"}
    assert all(f'("{row.split(",")[0]}")' in " ".join(notes.assumptions) for row in rows)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (with_rows("Bus,7:15,7:45"), "most are out of order"),
        (with_rows("Bus,7:03,7:33"), "they repeat the times before"),
        (with_rows("Bus,7:05,7:35") + "\n" + BACK, "it is not listed on the way back"),
    ],
)
def test_times_among_the_stations_that_fit_none_are_asked_about(text, cause):
    assert f'"Bus" has times, but may be no station: {cause}.' in refusal(text)
    day, _ = read_timetable(text.encode(), "day", Account({"times.Bus": "leave-out"}))
    assert calls(day)["101"] == UP


@pytest.mark.parametrize("text", [PLAIN + "Dale,#REF!,#REF!", PLAIN.replace("\n", ",#REF!\n")])
def test_a_whole_station_or_train_in_error_is_refused(text, way):
    assert "shows the error #REF!" in refusal(way(text))
