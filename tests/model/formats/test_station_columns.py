"""One line, in the layouts, units and languages that planners use."""

import pytest

from model.formats.coordinates_table import with_coordinates
from model.formats.station_table import has_header
from model.formats.tables.account import Account, DoubtError
from model.validation.errors import InputError
from tests.lines import five_stations
from tests.tables import read_stations, workbook

NAMES = "Alder Birch Cedar Dogwood Elm"
KM, RUNS, DWELLS = "0 1.6 2.4 4.4 5.6", "_ 120 75 150 105", "_ 30 45 30 _"
LINE = [NAMES.split(), [0, 1.6, 2.4, 4.4, 5.6], [120, 75, 150, 105], [0, 30, 45, 30, 0]]


def table(header, *columns, foot=""):
    """Each column is its cells with spaces between them, and _ for an empty one."""
    rows = (";".join(cells).replace("_", "") for cells in zip(*map(str.split, columns), strict=True))
    return "\n".join([header, *rows, foot]).encode()


def read(data, account=None):
    stations = read_stations(data, "a.csv", account)
    names, km, runs, dwells = zip(
        *((each.name, each.km, each.run, each.dwell) for each in stations), strict=True
    )
    return [list(names), list(km), [each.up for each in runs[1:]], [each.up for each in dwells]]


@pytest.mark.parametrize(
    "data",
    [
        table("Asema;Sijainti;Ajoaika;Pysähdys", NAMES, KM, RUNS, DWELLS),
        table("p;q;r;s;t;u", "1 2 3 4 5", "A1 A2 A3 A4 A5", DWELLS, RUNS, NAMES, "0 1600 2400 4400 5600"),
        table("", NAMES, KM, RUNS, DWELLS),
        table("name;km;ab;an", NAMES, KM, "0:00 2:30 4:30 7:30 _", "_ 2:00 3:45 7:00 9:15"),
        table(
            "name;km;run;dwell",
            *(" _ ".join(each.split()) for each in (NAMES, KM)),
            *("_ 120 _ 75 _ 150 _ 105 _", " _ ".join(DWELLS.split())),
        ),
        table("Stop;Length (m);Travel;Halt", NAMES, "1.600 800 2.000 1.200 _", "120 75 150 105 _", DWELLS),
        table("name;km;run;dwell", NAMES, "_ 1,6 0,8 2 1,2", "- 2 1,25 2,5 1,75", "- 0,5 0,75 0,5 -"),
        table(
            "name;chainage;run (m.ss);dwell",
            NAMES,
            "K0+000 K1+600 K2+400 K4+400 K5+600",
            "_ 2 1.15 2.3 1.45",
            DWELLS,
        ),
        table("name;km;Cumulative run;dwell", NAMES, KM, "0 2:00 3:15 5:45 7:30", DWELLS),
        table("name;km;Run time;;dwell\n;;up;down;s", NAMES, KM, RUNS, "_ 99 99 99 99", DWELLS),
        table("From;To;km;run;dwell", NAMES[:-4], NAMES[6:], "1.6 0.8 2 1.2", RUNS[2:], DWELLS[2:]),
        table(
            "Väli;km;run;dwell",
            "Alder-Birch Birch-Cedar Cedar-Dogwood Dogwood-Elm",
            "1.6 0.8 2 1.2",
            RUNS[2:],
            DWELLS[2:],
        ),
        table("name;km;Ajo;;dwell\n;;min;s;s", NAMES, KM, "_ 2 1 2 1", "_ 0 15 30 45", DWELLS),
        table("name;km;Min run (s);dwell", NAMES, KM, RUNS, DWELLS),
        table("name;km;run;dwell", NAMES, KM, RUNS, DWELLS, foot="Yhteensä;5.6;450;105"),
        table("code;name;km;run;dwell;Speed", "A SUM C D E", NAMES, KM, RUNS, DWELLS, "_ 48 38 48 41"),
    ],
)
def test_the_cells_show_what_the_headings_do_not(data):
    assert read(data) == LINE


def test_miles_and_whole_minutes_on_a_clock():
    data = table("Station;Miles;Running time", "Alder Birch Cedar", "0 1 2.5", "_ 0:02 0:03")
    assert read(data)[1:3] == [[0, 1.609344, 4.02336], [120, 180]]


@pytest.mark.parametrize(
    ("data", "choices"),
    [
        (table("name;km;run;dwell", NAMES, KM, "_ 2.00 1.15 2.30 1.45", DWELLS), {"C.unit": "m.ss"}),
        (table("name;km;run;dwell", NAMES, KM, "0 120 195 345 450", DWELLS), {"C.measured": "from-start"}),
        (table("name;km;time;dwell", NAMES, KM, "0 120 225 420 555", DWELLS), {"C.measured": "elapsed"}),
        (table("name;km;run;dwell", NAMES, KM, "120 75 150 105 90", DWELLS), {"C.measured": "to-next"}),
        (table("name;km;run;dwell", NAMES, "0 1600 2400 4400 5600", RUNS, DWELLS), {"B.unit": "m"}),
        (table("name;km;run (min);dwell", NAMES, KM, RUNS, DWELLS), {"C.unit": "s"}),
        (table("name;km;run;run;dwell", NAMES, KM, RUNS, RUNS, DWELLS), {"D": "leave-out"}),
        (table("name;km;run;dwell", NAMES, KM, RUNS, DWELLS, foot="Draft"), {"row7": "leave-out"}),
    ],
)
def test_two_readings_are_asked_about_and_the_answer_settles_it(data, choices):
    with pytest.raises(DoubtError) as refusal:
        read(data)
    assert [each.key for each in refusal.value.decisions] == list(choices)
    assert read(data, Account(choices)) == LINE


def test_an_unknown_column_that_could_be_dwells_is_asked_about():
    data = table("name;run;Foo", NAMES, RUNS, "22 31 44 28 35")
    with pytest.raises(DoubtError, match=r'Column C \("Foo"\) may be the dwells'):
        read(data)
    assert read(data, Account({"C": "dwell"}))[3] == [22, 31, 44, 28, 35]


def test_a_last_run_that_happens_to_be_the_sum_of_two_is_a_station():
    assert read(table("name;run", "Alder Birch Cedar Elm", "_ 60 90 150"))[2] == [60, 90, 150]


def test_what_is_left_out_or_converted_is_told_and_can_be_overruled():
    data = table("name;run;Platforms", NAMES, "_ 2 3 2 4", "2 2 4 2 2", foot="Total;11;12")
    read(data, account := Account())
    assert account.notes() == [
        'Left out row 7 ("Total"): a total.',
        'Left out column C ("Platforms"): not needed here.',
        'Column B ("run") was read as minutes.',
    ]
    names, _, runs, _ = read(data, Account({"row7": "use", "row3": "leave-out", "B.unit": "s"}))
    assert (names[1], names[-1], runs) == ("Cedar", "Total", [3, 2, 4, 11])
    with pytest.raises(InputError, match="is there twice"):
        read(data, Account({"B": "run", "C": "run"}))


def test_of_two_sheets_of_stations_one_is_chosen():
    data = workbook(**{name: [["name", "run"], ["Alder"], [name, 90]] for name in ("Red", "Blue")})
    with pytest.raises(DoubtError, match='"Red" and "Blue"'):
        read(data)
    assert read(data, Account({"sheet": "Blue"}))[0] == ["Alder", "Blue"]


def test_a_pasted_block_is_told_from_a_table_with_a_header():
    assert has_header(table("Asema;Sijainti;Ajoaika", NAMES, KM, RUNS))
    assert not has_header(table("", NAMES, KM, RUNS))


def located(data, choices=None):
    stations = with_coordinates(five_stations(), data, "a.csv", Account(choices or {})).line.stations
    return [value for each in stations[:2] for value in (each.lat, each.lon)]


@pytest.mark.parametrize(
    "data",
    [
        table("name;lat (S);lon (W)", "Alder Birch", "33.5 33.525", "70.75 70.755"),
        table("a;b;c", "70°45'W 70°45'18\"W", "33°30'S 33°31'30\"S", "Alder Birch"),
        table("X;Y;id;Nimi", "-70,75 -70,755 -70,761", "-33,5 -33,525 -33,531", "K L M", "Alder Birch Oak"),
    ],
)
def test_coordinates_however_they_are_written(data):
    assert located(data) == pytest.approx([-33.5, -70.75, -33.525, -70.755])


def test_coordinates_in_doubt():
    unnamed = table("a;b;c", "Alder Birch", "8.001 8.002", "50.001 50.002")
    with pytest.raises(DoubtError, match="latitudes or longitudes"):
        located(unnamed)
    assert located(unnamed, {"B": "lon", "C": "lat"}) == [50.001, 8.001, 50.002, 8.002]
    with pytest.raises(DoubtError, match='"Birch" far from'):
        located(table("name;lat;lon", "Alder Birch Cedar", "50 8.1 50.2", "8 50.1 8.2"))


def test_a_plain_table_is_not_doubted_for_what_is_only_chance():
    names = ["Total Park", "Birch", "Cedar", "Mean Street"]
    rows = zip(names, ("", 70, 140, 240), (900, 2100, 9000, 9500), strict=True)
    text = "name,run,Users\n" + "".join(f"{name},{run},{users}\n" for name, run, users in rows)
    assert read(text.encode())[:3] == [names, [None] * 4, [70, 140, 240]]
