"""Reading a timetable's text, and its trips in a form that is easy to compare."""

import pytest

from model.core.clock import clock
from model.formats.stop_times import read_timetable
from model.validation.errors import InputError

UP, DOWN = "Alder 07:00, Birch 07:03, Cedar 07:10", "Cedar 07:15, Birch 07:22, Alder 07:25"


def read(text):
    return read_timetable(text.encode(), "times.csv")


def refusal(text):
    with pytest.raises(InputError) as raised:
        read(text)
    return str(raised.value)


def calls(day):
    """Each trip by its id, as "Alder 07:00, Birch 07:03-07:04"."""
    return {trip.id: ", ".join(map(_call, trip.visits)) for trip in day.trips}


def _call(visit):
    return f"{visit.station} {'-'.join(map(clock, sorted({visit.arrival, visit.departure})))}"
