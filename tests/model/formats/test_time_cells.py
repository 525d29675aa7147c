import pytest

from model.core.clock import clock
from model.formats.tables.cells import date_and_time, duration_reader, period, time_of_day


@pytest.mark.parametrize(
    ("texts", "meaning"),
    [
        ("0700-0715|7:00〜7:15|07:00-07:15 Uhr|07:00-07:14|7:00-7:14:59|de 7h à 7h15", "07:00 07:15"),
        ("2026-03-02 07:00-07:15|2026-03-02T07:00/PT15M|[07:00 - 07:15)", "07:00 07:15"),
        ("7|7-8|7時|07시-08시|7:00-7:59|02.03.2026 07:00|2026-03-02T07:00:00-05:00", "07:00 08:00"),
        ("5-6 PM|5pm to 6|午後5時～6時|3/2/2026 5:00:00 PM", "17:00 18:00"),
        ("11-1 pm", "11:00 13:00"),
        ("23:00-00:00|11-12 am|23:00-last train|2026-03-02T23:00/2026-03-03T00:00", "23:00 24:00"),
        ("07:00-07:13", "07:00 07:13"),
    ],
)
def test_periods(texts, meaning):
    assert {" ".join(map(clock, period(text))) for text in texts.split("|")} == {meaning}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *((text, "not a time") for text in ("1200", "2024-2025", "2026-03-02", "3/4", "1A", "49")),
        ("8-7", "does not end after"),
        ("2026-03-02T07:00:00Z", "UTC"),
        ("2026-03-02 07:00 to 2026-03-09 08:00", "longer than a day"),
    ],
)
def test_what_is_no_period(text, cause):
    with pytest.raises(ValueError, match=cause):
        period(text)


def test_a_column_says_what_its_bare_numbers_mean():
    cells = {"digits": 730.0, "dotted": 7.3, "decimal": "7,5", "fraction": "0.3125"}
    assert {clock(time_of_day(cell, notation)) for notation, cell in cells.items()} == {"07:30"}


def test_a_date_comes_apart_from_its_time():
    assert date_and_time("2 March 2026, 7:05 pm") == ("2 march 2026", "7:05 pm")
    assert date_and_time("2026-03-02") == ("2026-03-02", "")


def test_durations_that_a_spreadsheet_took_for_times_of_the_morning():
    cells = ["01:30:00 AM", "12:45:00 AM", "1'30", 90.0]
    assert list(map(duration_reader(cells), cells)) == [90, 45, 90, 90]
