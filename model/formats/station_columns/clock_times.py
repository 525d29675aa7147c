"""A table that gives one train's arrivals and departures, in place of runs and dwells."""

from dataclasses import replace

from model.formats.station_columns.column import Column, Figures, typical
from model.formats.station_columns.measures import FROM_START, LONGEST_RUN_IN_MINUTES, Measure


def calls_in(arrivals: Column, departures: Column) -> Measure:
    """The times in the order in which they happen, so that runs and dwells alternate in its sections."""
    pairs = zip(departures.cells, arrivals.cells[1:], strict=False)
    column = Column(arrivals.place, arrivals.hint, [cell for pair in pairs for cell in pair])
    measure = Measure(column, "s", FROM_START)
    if typical(measure.sections()[::2]) > LONGEST_RUN_IN_MINUTES:
        return measure
    return replace(measure, unit="h:mm" if column.is_written_as_time else "min")


def runs_and_dwells(calls: Measure) -> tuple[Figures, Figures]:
    """Row by row."""
    steps = calls.sections()
    return [None, *steps[::2]], [None, *steps[1::2], None]


def are_calls(arrivals: Column, departures: Column) -> bool:
    """Whether the train always leaves after it arrives, and stands for less time than it runs."""
    if len(arrivals.cells) < 3 or None in (*arrivals.figures[1:], *departures.figures[:-1]):
        return False
    steps = [each or 0 for each in calls_in(arrivals, departures).sections()]
    return min(steps[::2]) > 0 and min(steps[1::2]) >= 0 and sum(steps[1::2]) < sum(steps[::2])
