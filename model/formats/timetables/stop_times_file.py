"""A plan's stop times as a CSV file."""

from model.core.clock import clock
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.core.timetable import stop_times
from model.evaluate.roster import train_numbers

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def stop_times_csv(scenario: Scenario, plan: Plan) -> bytes:
    """A row for each stop of each service. The byte-order mark tells Excel that it is UTF-8."""
    stops = stop_times(scenario, plan.services)
    table = stops.assign(
        service=stops["service"].map(_inert),
        train=stops["service"].map(train_numbers(scenario, plan)),
        stop=stops.groupby("service").cumcount() + 1,
        station=stops["station"].map(_inert),
        arrival=stops["arrival"].map(_time),
        departure=stops["departure"].map(_time),
    )
    columns = ["service", "direction", "chain", "train", "stop", "station", "arrival", "departure"]
    return table[columns].to_csv(index=False, lineterminator="\r\n").encode("utf-8-sig")


def _inert(text: str) -> str:
    """CSV has no types, so only a leading apostrophe keeps a spreadsheet from running text as a formula."""
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text


def _time(seconds: int) -> str:
    return clock(seconds, always_seconds=True)
