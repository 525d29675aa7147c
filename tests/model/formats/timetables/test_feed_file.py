import csv
import io
import zipfile
from datetime import date

import gtfs_guru
import pytest

from model.evaluate.measure import chains
from model.formats.coordinates_table import with_coordinates
from model.formats.gtfs import read_day
from model.formats.importing.exact import import_day
from model.formats.importing.zone import one_zone
from model.formats.timetables.feed_details import ServiceDates, lacks
from model.formats.timetables.feed_file import ROUTE, plan_feed
from model.validation.errors import InputError
from tests.lines import five_station_plan, five_stations
from tests.odd_line import ODD_NAMES, odd_line_at_midnight

DATES = ServiceDates(date(2027, 3, 1), date(2027, 6, 30))


@pytest.fixture(scope="module")
def feed():
    return plan_feed(*odd_line_at_midnight(), DATES)


def rows(feed, name):
    with zipfile.ZipFile(io.BytesIO(feed)) as archive:
        return list(csv.DictReader(io.StringIO(archive.read(name).decode())))


def test_an_independent_validator_finds_no_error(feed, tmp_path):
    path = tmp_path / "feed.zip"
    path.write_bytes(feed)
    assert [notice.code for notice in gtfs_guru.validate(str(path), date="2027-03-01").errors()] == []


def test_the_feed_keeps_names_dates_and_the_credit(feed):
    assert tuple(row["stop_name"] for row in rows(feed, "stops.txt")) == ODD_NAMES
    assert [(row["start_date"], row["end_date"]) for row in rows(feed, "calendar.txt")] == [
        ("20270301", "20270630")
    ]
    assert [row["organization_name"] for row in rows(feed, "attributions.txt")] == ["© Mappers"]


def by_chain(timetable):
    return sorted(
        [
            (each.id, each.direction, each.origin, each.destination, each.departure, each.arrival)
            for each in chain
        ]
        for chain in chains(timetable).values()
    )


def test_the_feed_imports_back_to_the_same_trips_chains_and_line(feed):
    scenario, plan = odd_line_at_midnight()
    day, notes = read_day(feed, [ROUTE], DATES.last)
    imported = one_zone(day, notes)
    assert (imported.trips, imported.stations, imported.blocks, imported.fleet) == (18, 5, 6, 6)
    assert by_chain(import_day(day, notes).plan) == by_chain(plan)
    line = imported.scenario.line
    assert (line.route("up"), line.route("down")) == (scenario.line.route("up"), scenario.line.route("down"))
    assert (line.positions, imported.scenario.operator) == ((0, 1, 2, 3, 4), scenario.operator)


def test_nothing_is_invented():
    with pytest.raises(InputError) as refusal:
        plan_feed(five_stations(), five_station_plan(), DATES)
    assert len(refusal.value.faults) == 4
    assert "No coordinates for Alder, Birch, Cedar, Dogwood, Elm" in refusal.value.faults


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("url", "example.org", "not a full web address"),
        ("url", "https://a b.org", "not a full web address"),
        ("timezone", "europe/paris", 'did you mean "Europe/Paris"?'),
        ("timezone", "localtime", "not the name of a time zone"),
    ],
)
def test_a_detail_that_a_validator_would_refuse_is_asked_for_again(key, value, cause):
    scenario, _ = odd_line_at_midnight()
    [lack] = lacks(scenario.changed(operator={key: value}), DATES)
    assert lack.detail == key
    assert cause in lack.cause


def test_coordinates_are_read_as_people_save_them():
    text = "Station;Latitude;Longitude\nALDER;48,125;-2,500\nElsewhere;1;2\nElm;;\n"
    stations = with_coordinates(five_stations(), text.encode("utf-16"), "where.csv").line.stations
    assert [(each.lat, each.lon) for each in stations] == [(48.125, -2.5), *[(None, None)] * 4]


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("Alder,116.3,39.9", 'row 2, column "lat": must be from -90 to 90'),
        ("Alder,39.9", 'row 2, column "lon": is empty'),
        ("Dogwod,39.9,116.3", 'did you mean "Dogwood"?'),
        ("Alder,39.9,116.3\nAlder,40,116", "listed again"),
    ],
)
def test_faulty_coordinates_name_their_row(lines, cause):
    with pytest.raises(InputError) as refusal:
        with_coordinates(five_stations(), f"name,lat,lon\n{lines}".encode(), "where.csv")
    assert cause in str(refusal.value)
