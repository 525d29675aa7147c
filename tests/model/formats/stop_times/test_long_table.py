"""Tables with a row for each call."""

from datetime import time
from pathlib import Path

import pytest

from model.formats.importing.source_day import Site
from model.formats.stop_times import findings, read_timetable
from model.validation.errors import InputError
from tests.stop_times import DOWN, UP, calls, read, refusal
from tests.tables import workbook

LINE_4 = Path(__file__).parents[5] / "shared" / "data" / "line4" / "weekday_stop_times.csv"
PLAIN = """trip,station,time
101,Alder,7:00
101,Birch,7:03
101,Cedar,7:10
102,Cedar,7:15
102,Birch,7:22
102,Alder,7:25
"""


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.replace(",", ";").replace(":", "."),
        PLAIN.replace("trip,station,time", "Timetable\n\nTrain No.,Stop name,Departs (hh:mm)"),
        PLAIN.replace("101,B", ",B").replace("101,C", ",C").replace("102,B", ",B"),
        PLAIN.replace(",7:", ",2026-03-02 07:"),
        PLAIN.replace("102,Birch", "102,BIRCH"),
        PLAIN + "Total,,\n",
        PLAIN.replace("7:03", "07:02:59.999"),
        PLAIN.replace("\n", ",up\n").replace("time,up", "time,direction").replace("7:00,up", "7:00,Upp"),
        "time,station,trip\n7:25,Alder,102\n7:00,Alder,101\n7:22,Birch,102\n7:03,Birch,101\n7:15,Cedar,102\n"
        "7:10,Cedar,101",
        "trip,seq,station,time\n102,30,Alder,7:25\n101,2,Birch,7:03\n102,4,Cedar,7:15\n101,10,Cedar,7:10\n"
        "101,1,Alder,7:00\n102,20,Birch,7:22",
        "trip,station_seq,station,time\n101,1,Alder,7:00\n102,1,Alder,7:25\n101,2,Birch,7:03\n102,2,Birch,7:22\n"
        "101,3,Cedar,7:10\n102,3,Cedar,7:15",
    ],
)
def test_the_same_two_trips_however_they_are_listed(text):
    assert calls(read(text)[0]) == {"101": UP, "102": DOWN}


def test_arrivals_blocks_directions_and_places_are_kept_and_other_columns_named():
    day, notes = read(
        "Trip,Direction,Block,Station,km,Arr,Dep,Platform\n"
        "X,Southbound,B1,Alder,0,,07:00:00,1\nX,Southbound,B1,Birch,1.5,07:02:31,07:03:07,2\n"
        "X,Southbound,B1,Cedar,4,07:10:00,,2\nX,Northbound,B1,Cedar,4,,7:15,1\nX,Northbound,B1,Alder,0,7:25,,1\n"
    )
    assert [(trip.id, trip.block, trip.direction_id) for trip in day.trips] == [
        ("X-1", "B1", "0"),
        ("X-2", "B1", "1"),
    ]
    assert day.trips[0].visits[1][:3] == ("Birch", 25_351, 25_387)
    assert day.sites == {"Alder": Site(km=0), "Birch": Site(km=1.5), "Cedar": Site(km=4)}
    assert 'These parts were not used: column "Platform".' in notes.assumptions


def test_a_feeds_stop_times_keep_closed_calls_and_distances():
    day, notes = read(
        "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type,shape_dist_traveled\n"
        "t,24:58:00,24:58:00,Yard,0,1,1,0\nt,25:00:00,25:00:30,A,1,0,1,800\nt,,,B,2,0,0,1600\n"
        "t,25:06:00,25:06:00,C,3,1,0,2800\n"
    )
    assert day.trips[0].visits == (
        ("Yard", 89_880, 89_880, 0, False),
        ("A", 90_000, 90_030, 800, True),
        ("B", 90_162, 90_162, 1600, True),  # 800 of 2,000 m, in 330 s
        ("C", 90_360, 90_360, 2800, True),
    )
    assert any("estimated" in note and '"t" at B' in note for note in notes.assumptions)


def test_an_arrival_and_a_departure_may_have_a_row_each():
    day, _ = read(
        "train,station,event,time\n1,Alder,dep,7:00\n1,Birch,dep,7:04\n1,Birch,arr,7:03\n1,Cedar,arr,7:10"
    )
    assert calls(day) == {"1": "Alder 07:00, Birch 07:03-07:04, Cedar 07:10"}


def test_a_passing_time_is_no_call_and_km_may_count_from_each_trips_start():
    day, _ = read(
        "trip,station,arr,dep,Distance (km)\n1,Alder,,7:00,0\n1,Birch,pass,7:03,1.5\n1,Cedar,7:10,,4\n"
        "2,Cedar,,7:15,0\n2,Alder,7:25,,4"
    )
    assert calls(day)["1"] == "Alder 07:00, Cedar 07:10"
    assert day.sites == {"Alder": Site(km=0), "Cedar": Site(km=4)}


def test_a_train_column_gives_blocks_only_if_trips_share_a_train():
    table = "trip,train,station,time\n1,7,Alder,7:00\n1,7,Birch,7:03\n2,{0},Birch,7:08\n2,{0},Alder,7:11"
    assert [trip.block for trip in read(table.format(7))[0].trips] == ["7", "7"]
    assert [trip.block for trip in read(table.format(8))[0].trips] == ["", ""]


def test_the_clock_may_start_again_at_midnight():
    rows = "a,A,6:00\na,B,6:10\nb,B,23:55\nb,A,0:05\nc,A,0:20\nc,B,0:30\n"
    day, notes = read(f"trip,station,time\n{rows}")
    assert calls(day) == {"a": "A 06:00, B 06:10", "b": "B 23:55, A 24:05", "c": "A 24:20, B 24:30"}
    assert any("starts again at midnight" in note and "00:20" in note for note in notes.assumptions)
    day, _ = read(f"trip,station,time\n{rows.replace('0:05', '24:05')}")
    assert calls(day)["c"] == "A 00:20, B 00:30"


def test_a_workbook_may_have_time_cells_a_sheet_of_stations_and_others():
    up = [["Trip", "Station", "Time"], [101, "Alder", time(7)], [101, "Birch", time(7, 3, 30)]]
    places = [["Name", "Latitude", "Longitude"], ["Alder", 48.1, 2.5], ["Birch", 48.2, 2.5]]
    day, notes = read_timetable(workbook(Cover=[["Our line"]], Up=up, Places=places), "Red line.xlsx")
    assert (day.name, calls(day)) == ("Red line", {"101": "Alder 07:00, Birch 07:03:30"})
    assert day.sites["Birch"] == Site(48.2, 2.5)
    assert notes.doubts == ['These sheets were not read: "Cover" (no timetable found).']


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PLAIN.replace("7:03", "7:63"), 'row 3, column C: "7:63" is not a time of day'),
        (PLAIN.replace("7:03", "7:13"), "at Birch at 07:13, then at Cedar at 07:10, which goes back in time"),
        (PLAIN.replace("7:10", "17:10"), "over 3 hours later"),
        (PLAIN.replace("7:00", "12:58").replace("7:0", "1:0").replace("7:10", "1:10"), "write am or pm"),
        (PLAIN.replace("7:25", "7:25 pm"), '"7:00" could be am or pm'),
        (PLAIN.replace("101,Birch", "101,"), "row 3, column B: has a time but no station"),
        (PLAIN.replace("101,Birch", "101,Birch, West"), "put a name with a comma in quotes"),
        ("thing,station,time\nx,Alder,7:00\ny,Birch,7:03", 'row 1 has no column "trip"'),
        ("trip,origin,destination,departure,arrival\n1,Alder,Birch,7:00,7:03", 'has no column "station"'),
        ("trip,stop,time\n1,1,7:00\n1,2,7:03", 'has no column "station"'),
        ("trip,station,time,time\n1,A,7:00,7:01", 'the column "time" is there twice'),
        ("trip,station,time\n1,A,7:00\n2,A,7:05\n1,B,7:00\n2,B,7:06", "their order is in doubt"),
        ("trip,seq,station,time\n1,1,A,7:00\n1,2,B,7:03\n1,1,B,7:10", "has the number 1 in row 2 too"),
        ("trip,stop_sequence,station,time\n1,1,A,7:05\n1,2,B,7:03", "goes back in time"),
        ("trip,block,station,time\n1,a,A,7:00\n1,b,B,7:03", 'is in both "a" and "b"'),
        ("trip,service,station,time\n1,Weekday,A,7:00\n2,Sunday,A,7:03", "names several days"),
        ("trip,station,time\n1,A,25500\n1,B,25680", '"25680" is not a time of day'),
        ("trip,station,time\n1,A,7:00\n2,A,7:10", "fewer than two calls"),
    ],
)
def test_what_is_wrong_or_in_doubt_is_refused(text, cause):
    assert cause in refusal(text)


def test_too_many_trips_are_refused(monkeypatch):
    monkeypatch.setattr(findings, "MAX_TRIPS", 1)
    with pytest.raises(InputError, match="has 2 trips or more; the limit is 1"):
        read(PLAIN)


@pytest.mark.skipif(not LINE_4.exists(), reason="Line 4's real weekday is not part of the project")
def test_a_real_weekday():
    day, notes = read_timetable(LINE_4.read_bytes(), LINE_4.name)
    assert (len(day.trips), sum(len(trip.visits) for trip in day.trips)) == (653, 20_183)
    assert sum(trip.direction_id == "0" for trip in day.trips) == 332
    assert notes.doubts == []
