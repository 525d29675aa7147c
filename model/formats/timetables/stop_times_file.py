"""A timetable's stop times as a CSV file."""

import logging
import re

from model.core.clock import clock
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.core.timetable import stop_times
from model.evaluate.roster import train_numbers
from model.formats.timetables.exportable import refuse_unexportable

CSV_COLUMNS = ("service", "direction", "chain", "train", "stop", "station", "arrival", "departure")

# Text that already has apostrophes before such a sign gets one more, so that the first can always be removed.
_FORMULA = re.compile(r"'*[-=+@\t\r]")


def stop_times_csv(scenario: Scenario, plan: Plan) -> bytes:
    """A row for each stop of each service. The byte-order mark tells Excel that it is UTF-8."""
    refuse_unexportable(scenario, plan)
    stops = stop_times(scenario, plan.services)
    if closed := int((~stops["open"]).sum()):
        logging.getLogger(__name__).warning(
            f"The CSV file lists {closed:,} of its calls like any other, though nobody can board or alight "
            "there. A workbook or a GTFS feed marks closed calls and empty runs."
        )
    table = stops.assign(
        service=stops["service"].map(_inert),
        train=stops["service"].map(train_numbers(scenario, plan)),
        stop=stops.groupby("service").cumcount() + 1,
        station=stops["station"].map(_inert),
        arrival=stops["arrival"].map(_time),
        departure=stops["departure"].map(_time),
    )
    return table[list(CSV_COLUMNS)].to_csv(index=False, lineterminator="\r\n").encode("utf-8-sig")


def _inert(text: str) -> str:
    """CSV has no types, so only a leading apostrophe keeps a spreadsheet from running text as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def without_apostrophe(text: str) -> str:
    """The text as it was before `stop_times_csv` kept it from being a formula."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _time(seconds: int) -> str:
    return clock(seconds, always_seconds=True)
