import pytest

from model.core.clock import clock, duration, parse_clock, parse_duration, written_time
from tests.time_cases import CASES


@pytest.mark.parametrize(
    ("text", "seconds"), [("00:00", 0), ("07:05", 25_500), ("07:05:30", 25_530), ("25:10", 90_600)]
)
def test_times_of_day_read_and_write(text, seconds):
    assert parse_clock(text) == seconds
    assert clock(seconds) == text


def read(parse, text, complaint):
    try:
        return parse(text)
    except ValueError as error:
        assert complaint in str(error)
        return None


def test_the_cases_that_the_browser_passes_too():
    assert {text: read(parse_clock, text, "not a time of day") for text in CASES["times"]} == CASES["times"]
    durations = CASES["durations"]
    assert {text: read(parse_duration, text, "not a duration") for text in durations} == durations


def test_a_bare_number_is_a_time_only_where_nothing_else_can_be_meant():
    for text, seconds in CASES["bare_times"].items():
        assert written_time(text) == (seconds, False, True)
        assert read(parse_clock, text, "not a time of day") is None


@pytest.mark.parametrize(("seconds", "text"), [(0, "0:00"), (59.6, "1:00"), (3750, "62:30"), (-90, "-1:30")])
def test_durations_are_written_in_minutes_and_seconds(seconds, text):
    assert duration(seconds) == text


def test_seconds_can_be_shown_on_the_minute():
    assert clock(25_500, always_seconds=True) == "07:05:00"
