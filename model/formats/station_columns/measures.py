"""The unit of a column of distances or times, and what each cell is measured from."""

from dataclasses import dataclass, replace
from itertools import pairwise

from model.core.clock import HOUR
from model.formats.station_columns.column import KILOMETRES, Column, Figures, typical
from model.formats.tables.cells import Cell

FROM_START, FROM_PREVIOUS, TO_NEXT, ELAPSED = "from-start", "from-previous", "to-next", "elapsed"
LONGEST_DWELL = 600
LONGEST_RUN_IN_MINUTES = 10

_BEYOND_CHANCE = 6  # sections that each exceed the one before
_SHORTEST_RUN, _USUAL_RUN = 15, 300  # few sections take longer
_SHORTEST_IN_METRES = 50
_ONE_TOO_MANY = "has a figure for every station, so each may be from the one before, or to the next"


@dataclass(frozen=True)
class Measure:
    """One reading of a column. A doubt is the end of a sentence that starts with the column's title."""

    column: Column
    unit: str
    origin: str = FROM_PREVIOUS
    is_length: bool = False
    unit_doubt: str = ""
    origin_doubt: str = ""
    beyond_belief: int = HOUR

    def values(self) -> Figures:
        """In km or seconds, row by row."""
        if self.is_length:
            return [each and each * KILOMETRES[self.unit] for each in self.column.numbers]
        written = self.column.seconds(self.beyond_belief)
        return list(map(self._seconds, self.column.numbers, written, self.column.cells))

    def _seconds(self, bare: float | None, written: float | None, cell: Cell) -> float | None:
        if bare is None or (self.column.is_day_fractions and bare < 1):
            return written and written * (60 if self.unit == "h:mm" and ":" in str(cell) else 1)
        if self.column.length_unit not in ("", "m"):
            return None
        if self.unit == "m.ss":
            minutes, seconds = divmod(round(bare * 100), 100)
            return 60 * minutes + seconds if seconds < 60 else None
        return bare * (1 if self.unit == "s" else 60)

    def sections(self) -> Figures:
        """One for each pair of neighbouring stations."""
        values = self.values()
        if self.origin in (FROM_PREVIOUS, TO_NEXT):
            return values[1:] if self.origin == FROM_PREVIOUS else values[:-1]
        for end in (0, -1):
            if self.column.cells[end] == "" and self.column.is_one_way:
                values[end] = 0
        sign = -1 if (values[0] or 0) > (values[-1] or 0) else 1
        return [
            None if None in pair else sign * ((pair[1] or 0) - (pair[0] or 0)) for pair in pairwise(values)
        ]


def speeds(lengths: Measure | None, runs: Measure | None) -> Figures:
    """In km/h, for the sections that have both."""
    pairs = zip(lengths.sections(), runs.sections(), strict=True) if lengths and runs else ()
    return [abs(HOUR * km / run) for km, run in pairs if km and run and abs(run) > 1e-6]


def unevenness(lengths: Measure | None, runs: Measure | None) -> float:
    """The highest speed over the lowest."""
    known = [each for each in speeds(lengths, runs) if each] or [1]
    return max(known) / min(known)


def lengths_in(column: Column) -> Measure:
    """From this column alone."""
    stated = column.length_unit or (column.hint.unit if column.hint.unit in KILOMETRES else "")
    measure = Measure(column, "km", FROM_START, is_length=True)
    first, last = column.empty_ends
    steps = [each for each in measure.sections() if each is not None]
    # One slip in a list of positions is a fault to be shown, and no sign of another layout.
    slips, is_blank_first = sum(step <= 0 for step in steps), column.cells[0] == ""
    has_one_slip = (
        slips == 1
        and len(column.cells) > 4
        and column.numbers[-1] == max(filter(None, column.numbers), default=0)
    )
    is_positions = (
        column.is_one_way or column.hint.measured == FROM_START or 5 * slips < len(steps) or has_one_slip
    )
    by_heading = column.hint.measured in ("section", TO_NEXT)
    if first != last and (by_heading or not is_positions):
        measure = replace(measure, origin=FROM_PREVIOUS if first else TO_NEXT)
    elif is_blank_first and column.is_one_way and len(steps) < _BEYOND_CHANCE and not column.hint.measured:
        measure = replace(measure, origin_doubt="may be distances from the start, or between stations")
    elif not (first or last) and (by_heading or not is_positions):
        measure = replace(measure, origin=TO_NEXT, origin_doubt=_ONE_TOO_MANY)
    size = typical(measure.sections())
    likely = "m" if size >= _SHORTEST_IN_METRES else "km"
    if stated in ("km", "mi") and size >= 4 * _SHORTEST_IN_METRES:
        return replace(
            measure, unit="m", unit_doubt=f"puts stations {size:,.0f} {stated} apart; it may be in metres"
        )
    if stated in ("m", "ft") and 0 < size < _SHORTEST_IN_METRES:
        return replace(
            measure, unit="km", unit_doubt=f"puts stations {size:g} {stated} apart; it may be in km or miles"
        )
    return replace(measure, unit=stated or likely)


def runs_in(column: Column, lengths: Measure | None, *, is_branch: bool = False) -> Measure:
    """The first run of a branch is from its junction."""
    first, last = column.empty_ends
    measure = Measure(column, "s", TO_NEXT if last and not first and not is_branch else FROM_PREVIOUS)
    if not is_branch:
        measure = _with_origin(measure, lengths)
    return _with_run_unit(measure, lengths)


def _with_origin(plain: Measure, lengths: Measure | None) -> Measure:
    column, summed = plain.column, replace(plain, origin=FROM_START)
    count, has_empty_end = len(column.cells) - 1, any(column.empty_ends)
    if not column.is_one_way or column.hint.measured in ("section", TO_NEXT):
        return plain if has_empty_end or count < 1 else replace(plain, origin_doubt=_ONE_TOO_MANY)
    if column.hint.measured == FROM_START:
        return summed
    doubted = replace(summed, origin_doubt="may be times between stations, or times from the start")
    if not has_empty_end:
        return summed if count >= _BEYOND_CHANCE else doubted
    sizes = sorted(each or 0 for each in plain.sections())
    if count < 3 or typical(summed.sections()) < sizes[0] / 3:
        return plain
    if (
        column.hint.rank
        and count < _BEYOND_CHANCE
        and sizes[0] >= _SHORTEST_RUN
        and sizes[-1] <= _USUAL_RUN
        and not lengths
    ):
        return plain
    if lengths and speeds(lengths, plain):
        # Three sections may rise by chance, and if the distances rise too, it may be they that are misread.
        apart = replace(lengths, origin=plain.origin)
        if count == 3 and 1.3 * unevenness(apart, plain) < unevenness(lengths, summed):
            return plain
        is_likelier = unevenness(lengths, plain) > 1.5 * unevenness(lengths, summed)
    else:
        is_likelier = count > 3 or sizes[-1] >= count * sizes[0]
    return plain if not is_likelier else summed if count >= _BEYOND_CHANCE else doubted


def _with_run_unit(measure: Measure, lengths: Measure | None) -> Measure:
    column = measure.column
    size, speed = typical(measure.sections()), typical(speeds(lengths, measure))
    is_too_short = 0 < size < _SHORTEST_RUN or (speed > 400 and size < 60)
    if column.is_written_as_time:
        return replace(measure, unit="h:mm") if 0 < size <= LONGEST_RUN_IN_MINUTES else measure
    stated = _stated_unit(column)
    if stated == "s" and is_too_short:
        return replace(measure, unit_doubt=f"gives runs of about {size:g} seconds; it may be in minutes")
    if stated == "min" and size >= 45 and (not speed or speed / 60 < 5):
        return replace(measure, unit_doubt=f"gives runs of about {size:g} minutes; it may be in seconds")
    if stated == "m.ss":
        return replace(measure, unit=stated)
    if stated == "min" or is_too_short:
        minutes = _in_minutes(measure, is_stated=bool(stated))
        if not (stated or speed or size <= LONGEST_RUN_IN_MINUTES):
            return replace(minutes, unit_doubt="may be in seconds or in minutes")
        return minutes
    if odd := [each for each in measure.sections() if each and 0 < each < min(10, size / 6)]:
        return replace(measure, unit_doubt=f"seems to be in seconds, but has a run of only {odd[0]:g}")
    return measure


def dwells_in(column: Column, runs: Measure | None) -> Measure:
    measure = Measure(column, "s", beyond_belief=LONGEST_DWELL)
    size, stated, of_runs = typical(measure.values()), _stated_unit(column), runs.unit if runs else ""
    if column.is_written_as_time:
        return replace(measure, unit="h:mm") if of_runs == "h:mm" and 0 < size < 5 else measure
    if stated == "m.ss" or (of_runs == "m.ss" and stated != "s" and 0 < size < 5):
        return replace(measure, unit="m.ss")
    if stated == "min" and size >= 10:
        return replace(measure, unit_doubt=f"gives dwells of about {size:g} minutes; it may be in seconds")
    has_fractions = any(each % 1 for each in filter(None, column.numbers))
    if stated == "min" or (0 < size < 5 and not stated and (has_fractions or of_runs == "min")):
        return _in_minutes(measure, is_stated=bool(stated))
    if 0 < size < 5 and (has_fractions or not stated):
        return replace(measure, unit="min", unit_doubt=f"has dwells of about {size:g}: minutes, or seconds")
    if odd := [each for each in measure.values() if each and each % 1 and 0 < each < 3]:
        return replace(measure, unit_doubt=f"seems to be in seconds, but has a dwell of only {odd[0]:g}")
    return measure


def _stated_unit(column: Column) -> str:
    unit = column.length_unit or column.hint.unit
    return "min" if unit == "m" else unit if unit in ("s", "min", "m.ss") else ""


def _in_minutes(measure: Measure, *, is_stated: bool) -> Measure:
    """1.30 may be a minute and a half. Decimal minutes show themselves by halves, or by a .6 or more."""
    numbers = [each for each in measure.column.numbers if each]
    hundredths = {round(each * 100) % 100 for each in numbers} - {0}
    is_finer = any(abs(each - round(each, 2)) > 1e-9 for each in numbers)
    is_tenths = all(each % 10 == 0 for each in hundredths) and not any(
        isinstance(cell, str) and cell[-3:-2] in (".", ",") for cell in measure.column.filled
    )
    if (
        is_finer
        or hundredths <= {25, 50}
        or max(hundredths) >= 60
        or (is_stated and is_tenths and hundredths != {30})
    ):
        return replace(measure, unit="min")
    example = next(each for each in numbers if round(each * 100) % 100)
    doubt = f"has {example:.2f}, which may be decimal minutes, or minutes and seconds"
    return replace(measure, unit="min" if is_tenths else "m.ss", unit_doubt=doubt)


def checked_by_speed(lengths: Measure, runs: Measure) -> Measure:
    """The lengths again, now that the runs are known."""
    column = lengths.column
    first, last = column.empty_ends
    if lengths.origin == FROM_START and first != last and not column.hint.measured:
        apart = replace(lengths, origin=FROM_PREVIOUS if first else TO_NEXT)
        count = len(speeds(lengths, runs))
        if not column.is_one_way and count >= 3 and unevenness(apart, runs) < 2:
            return apart
        if (
            column.is_one_way
            and 3 <= count < _BEYOND_CHANCE
            and unevenness(lengths, runs) > 2 * unevenness(apart, runs)
        ):
            doubt = "rises like distances from the start, but the runs fit distances between stations"
            return replace(apart, origin_doubt=doubt)
    if lengths.origin != FROM_START and column.hint.rank and unevenness(lengths, runs) > 5:
        doubt = "is out of order as distances from the start, and fits the runs badly as sections"
        return replace(lengths, origin_doubt=doubt)
    return lengths
