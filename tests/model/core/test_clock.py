import pytest

from model.core.clock import clock, duration, parse_clock, parse_duration


@pytest.mark.parametrize(
    ("text", "seconds"), [("00:00", 0), ("07:05", 25_500), ("07:05:30", 25_530), ("25:10", 90_600)]
)
def test_times_of_day_read_and_write(text, seconds):
    assert parse_clock(text) == seconds
    assert clock(seconds) == text


@pytest.mark.parametrize("text", ["", "7", "7.05", "07:60", "07:05:60", "-1:00", "7:5"])
def test_other_text_is_not_a_time_of_day(text):
    with pytest.raises(ValueError, match="not a time of day"):
        parse_clock(text)


@pytest.mark.parametrize("text", ["150", " 2:30 ", "0:02:30"])
def test_a_duration_is_seconds_or_minutes_and_seconds(text):
    assert parse_duration(text) == 150


@pytest.mark.parametrize("text", ["", "2.5", "2:60", "-5"])
def test_other_text_is_not_a_duration(text):
    with pytest.raises(ValueError, match="not a duration"):
        parse_duration(text)


@pytest.mark.parametrize(("seconds", "text"), [(0, "0:00"), (59.6, "1:00"), (3750, "62:30"), (-90, "-1:30")])
def test_durations_are_written_in_minutes_and_seconds(seconds, text):
    assert duration(seconds) == text


def test_seconds_can_be_shown_on_the_minute():
    assert clock(25_500, always_seconds=True) == "07:05:00"
