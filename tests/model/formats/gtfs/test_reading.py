"""Feeds as agencies really publish them, and broken ones."""

import tracemalloc
from datetime import date

import pytest

from model.formats.gtfs import RouteListing, feed, list_routes, read_day
from model.formats.importing.zone import one_zone
from model.validation.errors import InputError
from tests.feeds import DAY, STOPS, every_ten_minutes, feed_files, trip, zipped

EXCEPTIONS = "service_id,date,exception_type\n"
BANDS = "trip_id,start_time,end_time,headway_secs\n"


def read(files, route="01", day=DAY):
    return read_day(zipped(files), [route], day)


def imported(files, route="01", day=DAY):
    return one_zone(*read(files, route, day))


def imported_from(content, route, day):
    return one_zone(*read_day(content, [route], day))


def edited(file, old, new):
    files = feed_files()
    assert old in files[file]
    return files | {file: files[file].replace(old, new)}


@pytest.fixture(scope="module")
def clean():
    return imported(feed_files())


def test_routes_are_listed_with_the_dates_they_run():
    monday, tuesday = date(2026, 3, 2), date(2026, 3, 31)
    assert list_routes(zipped(feed_files())) == [
        RouteListing("01", "M1 Forêt Line", True, monday, tuesday, monday)
    ]


def test_a_calendar_without_end_is_listed():
    assert list_routes(zipped(edited("calendar", "20260331", "99991231")))[0].last_date == date.max


@pytest.mark.parametrize("name", ["m1", " FORET line", "M1 Forêt Line"])
def test_a_route_is_found_by_any_name(name, clean):
    assert imported(feed_files(), name) == clean


@pytest.mark.parametrize(("name", "nearest"), [("Forest Line", "Forêt Line"), ("1", "01")])
def test_the_nearest_route_is_suggested(name, nearest):
    with pytest.raises(InputError, match=f'did you mean "{nearest}"'):
        imported(feed_files(), name)


def test_a_trip_that_no_calendar_knows_is_left_out_with_a_note():
    files = feed_files()
    day, notes = read(files | {"trips": files["trips"].replace("week,T3,", "Week,T3,")})
    assert len(day.trips) == 11
    assert notes.doubts == ["Trips whose service_id is in no calendar are left out (1): T3."]


def test_a_route_name_loses_its_control_characters(clean):
    files = feed_files()
    assert imported(files | {"routes": files["routes"].replace("Forêt Line", "Forêt\x1b\xa0Line")}) == clean


def test_calendar_dates_alone(clean):
    assert imported(feed_files(calendar=None, calendar_dates=EXCEPTIONS + "week,20260311,1\n")) == clean


def test_a_removed_date_has_no_trips():
    with pytest.raises(InputError, match=r"no trips on Wednesday 2026-03-11.*from 2026-03-02 to 2026-03-31"):
        imported(feed_files(calendar_dates=EXCEPTIONS + "week,20260311,2\n"))


def test_frequencies_repeat_a_template_until_before_the_end():
    bands = BANDS + "T0,7:00:00,7:30:00,600\nT0,7:30:00,7:39:00,300\n" * 2 + "T1,7:00:00,7:30:00,900\n"
    day, notes = read(feed_files([trip("ABCDE", "0:00", "b"), trip("EDCBA", "0:00")], frequencies=bands))
    result, ups = one_zone(day, notes), [each for each in day.trips if each.direction_id == "0"]
    assert [(each.departure - 7 * 3600) // 60 for each in ups] == [0, 10, 20, 30, 35]
    assert (result.trips, result.blocks, ups[0].arrival) == (7, 0, 7 * 3600 + 570)


@pytest.mark.parametrize(
    "platforms",
    [
        "C1,Upper level,50.022,8,0,C\n",
        "C1,C,50.021,8,,\n",
        "C1,C - Southbound,50.021,8,,\n",
        "C1,Market Street,50.0201,8,,\n",
    ],
    ids=["parent", "same name", "direction in the name", "same spot"],
)
def test_one_station_under_two_stop_ids(platforms):
    runs = every_ten_minutes("ABCDE")[:6] + every_ten_minutes(["A", "B", "C1", "D", "E"])[6:]
    day, _ = read(feed_files(runs, stops=STOPS + platforms))
    assert len(day.sites) == 5
    assert {len(each.visits) for each in day.trips} == {5}


def test_distant_stations_of_one_name_stay_apart():
    assert imported(edited("stops", "D,D,", "D,B,")).scenario.line.names == ("A", "B (B)", "C", "B (D)", "E")


def test_times_past_midnight():
    files = feed_files([*every_ten_minutes("ABCDE", 23, 5), trip("ABCDE", "24:05")])
    result = imported(files)
    assert result.scenario.end == 24 * 3600 + 300
    wrapped = "".join(
        line if line.startswith("T12") else line.replace(",24:", ",00:")
        for line in files["stop_times"].splitlines(keepends=True)
    )
    assert read(files | {"stop_times": wrapped})[0] == read(files)[0]


def test_an_untimed_stop_lies_halfway():
    # Between leaving A at 06:00:00 and reaching C at 06:04:30.
    day, _ = read(edited("stop_times", "T0,06:02:00,06:02:30", "T0,,"))
    assert day.trips[0].visits[1][:3] == ("B", 6 * 3600 + 135, 6 * 3600 + 135)


@pytest.mark.parametrize("per_km", [1, 1000, 1 / 1.609344, 1 / 0.0003048])
def test_stated_distances_in_any_unit(per_km):
    header, *rows = feed_files()["stop_times"].splitlines()
    rows = [f"{row}{(int(row.split(',')[4]) - 1) * 1.2 * per_km}" for row in rows]
    result = imported(feed_files(stop_times="\n".join([header, *rows])))
    assert result.scenario.line.positions == (0, 1.2, 2.4, 3.6, 4.8)


def test_without_coordinates_there_are_no_distances():
    stops = "stop_id,stop_name\n" + "".join(f"{name},{name}\n" for name in "ABCDE")
    assert not imported(feed_files(stops=stops)).scenario.line.has_km


def test_without_direction_id(clean):
    assert imported(edited("trips", "direction_id", "unknown")) == clean


def test_doubled_and_shuffled_rows(clean):
    files = {name: text + "".join(text.splitlines(True)[:0:-1]) for name, text in feed_files().items()}
    assert (imported(files).scenario, read(files)[0]) == (clean.scenario, read(feed_files())[0])


def test_a_folder_and_a_zip_with_a_folder_inside(tmp_path, clean):
    for name, text in feed_files().items():
        (tmp_path / f"{name}.txt").write_text(text, encoding="utf-8")
    assert imported_from(tmp_path, "01", DAY) == clean
    assert imported_from(zipped(feed_files(), "export/gtfs/"), "01", DAY) == clean


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_saved_by_a_spreadsheet(encoding, clean):
    files = {name: text.replace(",", " ;").replace("\n", "\r\n\r\n") for name, text in feed_files().items()}
    day, notes = read_day(zipped(files, encoding=encoding), ["01"], DAY)
    assert (one_zone(day, notes).scenario, day) == (clean.scenario, read(feed_files())[0])
    assert any("read as Windows-1252" in note for note in notes.assumptions) == (encoding == "cp1252")


def test_other_routes_stop_times_are_not_kept(clean):
    files = feed_files()
    files["stop_times"] += f"{'bus' * 300},06:00:00,06:00:00,A,1,\n" * 20_000  # 18 MB
    content = zipped(files)
    tracemalloc.start()
    result = imported_from(content, "01", DAY)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert result == clean
    assert peak < 6 * 2**20


def test_an_upload_that_unpacks_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(feed, "LARGEST_IN_UPLOAD", 2**20)
    with pytest.raises(InputError, match=r"stop_times.txt unpacks to 2 MB; the limit is 1 MB"):
        list_routes(zipped(feed_files(stop_times="\n" * 2**21)))


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (feed_files(stops=None), "has no stops.txt"),
        (feed_files(calendar=None), "no calendar.txt or calendar_dates.txt"),
        (feed_files(trips=""), "trips.txt, row 1: the file is empty"),
        (feed_files(frequencies=BANDS + "T0,7:00:00,8:00:00,0"), "frequencies.txt, row 2: headway_secs"),
        (feed_files(frequencies=BANDS + "T0,0:00:00,24:00:00,1"), "frequencies.txt: the route has 86,411"),
        (feed_files(routes="route_id\n" + "x" * 200_000), "routes.txt, row 2: .* longer than"),
        (edited("calendar", "20260331", "31/3/26"), 'calendar.txt, row 2: end_date is "31/3/26"'),
        (edited("stops", "50.01", "north"), 'stops.txt, row 3: stop_lat is "north"'),
        (edited("stops", "B,B", 'B,"B'), "stops.txt, row 3: .* quotation mark"),
        (edited("routes", "Forêt Line", "Forêt, Lac"), "routes.txt, row 2: has more cells"),
        (edited("stop_times", "stop_sequence", "order"), "stop_times.txt, row 1: .* no column stop_sequence"),
        (edited("stop_times", "T0,06:02:00", "T0,soon"), 'stop_times.txt, row 3: arrival_time is "soon"'),
        (edited("stop_times", "T0,06:02:00", "T0,05:02:00"), "stop_times.txt, row 3: .* no earlier"),
        (edited("stop_times", "T0,06:00:00,06:00:00", "T0,,"), "stop_times.txt, row 2: has no time"),
        (edited("stop_times", ",B,2", ",Q,2"), 'stop_times.txt, row 3: stop_id is "Q"'),
        (edited("stop_times", ",B,2", ",B,1"), "stop_times.txt, row 3: .* stop_sequence of row 2"),
    ],
)
def test_a_broken_feed_is_told_where_and_why(files, message):
    with pytest.raises(InputError, match=message):
        imported(files)


def test_the_faults_of_all_files_and_rows_come_at_once():
    files = feed_files(
        calendar_dates=EXCEPTIONS + "week,Easter,2\n", frequencies=BANDS + "T0,7:00:00,8:00:00,0"
    )
    files["stops"] = files["stops"].replace("50.01", "north")
    files["stop_times"] = files["stop_times"].replace("T0,06:02:00", "T0,soon").replace(",D,4", ",Q,4", 1)
    with pytest.raises(InputError) as raised:
        imported(files)
    assert [fault.split(" is ")[0] for fault in raised.value.faults] == [
        "calendar_dates.txt, row 2: date",
        "stops.txt, row 3: stop_lat",
        "frequencies.txt, row 2: headway_secs",
        "stop_times.txt, row 3: arrival_time",
        "stop_times.txt, row 5: stop_id",
    ]


def test_a_feed_that_is_wrong_throughout_gets_only_its_first_faults():
    with pytest.raises(InputError) as raised:
        imported(feed_files(stop_times=feed_files()["stop_times"].replace(":", "/")))
    assert (len(raised.value.faults), raised.value.faults[-1]) == (31, "The rest was not checked.")


def test_damage_anywhere_in_a_zip_is_an_input_error_or_harmless():
    content = zipped(feed_files())
    refused = 0
    for at in range(0, len(content), 13):
        try:
            assert imported_from(content[:at] + b"\xff" + content[at + 1 :], "01", DAY).trips == 12
        except InputError:
            refused += 1
    assert refused > 50


def test_rows_keep_their_numbers_past_other_trips_rows():
    others = (
        "bus,06:00:00,06:00:00,A,1,\n" * 3 + 'bus,06:00:00,06:00:00,"A\nT0,B",2,\n' + '"bus",,,A,3,\n' * 2
    )
    files = edited("stop_times", "T0,06:02:00", others + "T0,soon")
    with pytest.raises(InputError) as raised:
        imported(files)
    assert raised.value.faults == (
        'stop_times.txt, row 10: arrival_time is "soon", and must be a time like 07:05:00',
    )
