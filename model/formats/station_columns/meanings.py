"""Which column is which: by its heading where that is known, and else by the shape of its cells."""

import re
from dataclasses import dataclass, field
from itertools import combinations, permutations

from model.formats.station_columns.clock_times import are_calls
from model.formats.station_columns.column import Column, typical
from model.formats.station_columns.degrees import axis_of, is_degrees
from model.formats.station_columns.headings import words_of
from model.formats.station_columns.measures import (
    FROM_START,
    dwells_in,
    lengths_in,
    runs_in,
    speeds,
    unevenness,
)
from model.formats.tables.account import LEAVE_OUT
from model.formats.tables.cells import text_of
from model.formats.tables.table import Table
from model.validation.errors import InputError

MEANINGS = {
    "name": "Station",
    "next": "Next station",
    "km": "Distance",
    "run": "Running time",
    "run_up": "Running time up (as listed)",
    "run_down": "Running time down",
    "dwell": "Dwell",
    "dwell_up": "Dwell up (as listed)",
    "dwell_down": "Dwell down",
    "arrival": "Arrival time",
    "departure": "Departure time",
    "lat": "Latitude",
    "lon": "Longitude",
    "can_turn": "Can turn",
}

_CODE = re.compile(r"[A-Z]{1,4}|[A-Za-z]{0,4}[-_ ]?\d+[A-Za-z]?")
_USUAL_SPEEDS = (12, 120)
_FEW_STATIONS = 4  # among which any figures may rise by chance
_MOST_PAIRED = 8  # columns, as each is tried with every other


@dataclass
class Guesses:
    """The meaning of each column that has one yet, by its place. A doubt follows the column's title."""

    table: Table
    columns: list[Column]
    meanings: dict[int, str] = field(default_factory=dict)
    doubts: dict[int, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        choices = self.table.sheet.account.choices
        for column in self.columns:
            if chosen := choices.get(self.table.key(column.place)):
                self.meanings[column.place] = "" if chosen == LEAVE_OUT else chosen

    def free(self, *kinds: str) -> list[Column]:
        return [
            each
            for each in self.columns
            if each.place not in self.meanings and (not kinds or each.hint.kind in kinds)
        ]

    def having(self, *meanings: str) -> Column | None:
        found = (each for name in meanings for each in self.columns if self.meanings.get(each.place) == name)
        return next(found, None)

    def give(self, column: Column, meaning: str, doubt: str = "") -> None:
        self.meanings[column.place], self.doubts[column.place] = meaning, doubt

    def decide(self, options: dict[str, str], own: tuple[int, ...] = ()) -> None:
        """Record them all, but for empty columns, and those that the caller reads on its `own`."""
        table = self.table
        for column in self.columns:
            at = column.place
            if at not in own and (column.filled or at in self.meanings):
                doubt = self.doubts.get(at) and sentence(table, at, self.doubts[at])
                table.decide_column(at, options, self.meanings.get(at, ""), doubt or "")
        for meaning in options:
            if len(places := [at for at, each in enumerate(table.columns) if each == meaning]) > 1:
                titles = " and ".join(map(table.column_title, places))
                raise InputError(f'{table.sheet.source}: "{options[meaning]}" is there twice, as {titles}')


def sentence(table: Table, place: int, ending: str) -> str:
    sheet = f'On the sheet "{table.sheet.name}", c' if table.prefix else "C"
    return f"{sheet}{table.column_title(place)[1:]} {ending}."


def guess_names(guesses: Guesses) -> None:
    """And the next station's name, in a table that has a row for each section."""
    texts = [each for each in guesses.free() if each.filled and not each.is_numeric and not is_degrees(each)]
    for start, end in combinations(texts, 2):
        chained = sum(here == there != "" for here, there in zip(end.cells, start.cells[1:], strict=False))
        if chained >= max(len(start.cells) - 2, 2) and not guesses.having("name", "next"):
            guesses.give(start, "name")
            guesses.give(end, "next")
    if guesses.having("name"):
        return

    def likelihood(column: Column) -> tuple[bool, ...]:
        cells = list(map(text_of, column.filled))
        return (
            len(set(cells)) > 0.5 * len(column.cells) or bool(column.hint.rank),
            column.hint.kind == "name",
            bool(column.hint.rank) or 2 * sum(bool(_CODE.fullmatch(cell)) for cell in cells) < len(cells),
            column.hint.kind != "other",
        )

    texts = [each for each in texts if each.hint.kind in ("name", "other", "") or not each.hint.rank]
    texts = [each for each in texts if each.place not in guesses.meanings]
    headed = [each for each in guesses.free("name") if each.hint.rank]
    if (
        pool := texts
        if any(likelihood(each)[0] and each.hint.kind != "other" for each in texts)
        else headed or texts
    ):
        best = max(pool, key=lambda each: (*likelihood(each), each.hint.rank))
        rivals = [each for each in pool if likelihood(each) == likelihood(best)]
        is_clear = len(rivals) == 1 or best.hint.kind == "name"
        guesses.give(best, "name", "" if is_clear else "is one of several that may hold the stations' names")


def guess_coordinates(guesses: Guesses) -> None:
    for axis in ("lat", "lon"):
        if not guesses.having(axis) and (headed := guesses.free(axis)):
            guesses.give(max(headed, key=lambda each: each.hint.rank), axis)
    unknown = [each for each in guesses.free("", "name") if is_degrees(each)]
    missing = [axis for axis in ("lat", "lon") if not guesses.having(axis)]
    if missing and len(unknown) >= len(missing):
        pair = sorted(unknown[-len(missing) :], key=lambda each: ("lat", "", "lon").index(axis_of(each)))
        is_clear = len(missing) == 1 or axis_of(pair[0]) != axis_of(pair[1])
        for column, axis in zip(pair, missing, strict=True):
            guesses.give(column, axis, "" if is_clear else "may be latitudes or longitudes")


def guess_figures(guesses: Guesses) -> None:
    """Once the names are known."""
    marks = [each for each in guesses.free("can_turn") if each.hint.rank or not each.is_numeric]
    if marks and not guesses.having("can_turn"):
        guesses.give(marks[0], "can_turn", "" if marks[0].hint.rank else "may say where trains can turn")
    guess_coordinates(guesses)
    if not guesses.having("km") and (headed := _headed(guesses, "km")):
        best = max(headed, key=lambda each: (bool(each.filled), each.hint.rank, each.is_one_way))
        guesses.give(best, "km")
    is_foreign = not any(each.hint.rank for each in guesses.free("run"))
    for kind in ("run", "dwell"):
        _times_by_heading(guesses, kind)
    if not guesses.having(*_ways("run"), *_ways("dwell"), "arrival", "departure"):
        times = [each for each in _unknown(guesses) if each.is_time or each.is_one_way][:_MOST_PAIRED]
        if calls := [pair for pair in permutations(times, 2) if are_calls(*pair)]:
            doubt = "is one of several that may be arrival times" if len(calls) > 1 else ""
            guesses.give(calls[0][0], "arrival", doubt)
            guesses.give(calls[0][1], "departure")
    if guesses.having("arrival", "departure"):
        _doubt_the_rest(guesses)
        return
    if not guesses.having(*_ways("dwell")):
        _dwell_by_cells(guesses, is_foreign=is_foreign)
    _sections_by_cells(guesses)
    _doubt_the_rest(guesses)


def _ways(kind: str) -> tuple[str, str, str]:
    return kind, f"{kind}_up", f"{kind}_down"


def _headed(guesses: Guesses, kind: str) -> list[Column]:
    return [each for each in guesses.free(kind) if each.hint.rank or each.is_numeric]


def _unknown(guesses: Guesses) -> list[Column]:
    return [
        each
        for each in guesses.free("", "time", "name")
        if each.is_numeric and any(each.figures) and (each.is_time or not each.is_serial)
    ]


def _times_by_heading(guesses: Guesses, kind: str) -> None:
    headed = _headed(guesses, kind)
    headed = [each for each in headed if each.filled or each.hint.rank]
    headed.sort(key=lambda each: (not each.filled, each.hint.measured == FROM_START, -each.hint.rank))
    for column in headed:
        way = column.hint.way or _way_by_terminus(guesses, column)
        meaning = f"{kind}_{way}" if way else kind
        first = guesses.having(meaning) or (None if way else guesses.having(f"{kind}_up"))
        if first is None or (column.hint.rank and not guesses.having(meaning)):
            guesses.give(column, meaning)
        elif column.filled and column.hint.measured != FROM_START and column.hint.rank >= first.hint.rank:
            is_spare = guesses.having(f"{kind}_down")
            doubt = f"is a second column of {kind}s: it may be for the way back, or not be needed"
            guesses.give(column, "" if is_spare else f"{kind}_down", doubt)
    ways = [each for each in _ways(kind) if guesses.having(each)]
    if len(ways) == 1 and ways != [kind] and (lone := guesses.having(*ways)) and lone.place in guesses.doubts:
        guesses.give(lone, kind, "is for one direction, and may have to serve both" if lone.filled else "")


def _way_by_terminus(guesses: Guesses, column: Column) -> str:
    """From a heading such as "Run to Heath", or "Quay to Heath"."""
    if not (names := guesses.having("name")):
        return ""
    words, ends = f" {column.hint.words} ", [words_of(text_of(names.cells[at])) for at in (0, -1)]
    first, last = (words.rfind(f" {end} ") if end else -1 for end in ends)
    if first == last or (min(first, last) < 0 and not re.search(r" (to|towards?|nach|vers|hacia|→) ", words)):
        return ""
    return "up" if last > first else "down"


def _may_be_dwells(column: Column) -> bool:
    seconds = dwells_in(column, None)
    is_whole_minutes = seconds.unit == "min" and seconds.unit_doubt
    if (
        column.length_unit
        or column.hint.unit == "m"
        or (is_whole_minutes and not (column.is_time or all(column.empty_ends)))
    ):
        return False
    return 5 <= typical(seconds.values()) <= 180 and not (column.is_one_way and len(column.filled) > 3)


def _dwell_by_cells(guesses: Guesses, *, is_foreign: bool) -> None:
    """Dwells are short, and are either missing at both ends of the line or round numbers."""

    def is_clear(column: Column) -> bool:
        seconds = [each for each in dwells_in(column, None).values() if each]
        is_round = all(each % 5 == 0 for each in seconds) and 15 <= typical(list(seconds)) <= 40
        if all(column.empty_ends) and None not in column.figures[1:-1]:
            return is_foreign or column.is_time or is_round
        return is_round and is_foreign and (column.is_time or column.empty_ends[0] == column.empty_ends[1])

    if clear := [each for each in _unknown(guesses) if _may_be_dwells(each) and is_clear(each)]:
        guesses.give(clear[0], "dwell", "is one of several that may be dwells" if len(clear) > 1 else "")


def _sections_by_cells(guesses: Guesses) -> None:
    """Distances and runs, where no heading names them: those that give a train's speeds."""
    km, run = guesses.having("km"), guesses.having(*_ways("run"))
    unknown = [each for each in _unknown(guesses) if _is_along_the_line(each)][:_MOST_PAIRED]
    all_lengths = [km] if km else [each for each in unknown if not each.is_time]
    all_runs = [run] if run else [each for each in unknown if not each.length_unit]
    pairs = [(far, long) for far in all_lengths for long in all_runs if far is not long and _fit(far, long)]
    pairs.sort(key=lambda pair: (not pair[1].is_time, not pair[0].is_one_way, pair[1].is_one_way))
    if pairs:
        far, long = pairs[0]
        rivals = [
            each
            for each in pairs[1:]
            if each[1].is_time == long.is_time and each[1].is_one_way <= long.is_one_way
        ]
        if not km:
            is_clear = not any(each[0] is not far and each[0].is_one_way >= far.is_one_way for each in rivals)
            guesses.give(far, "km", "" if is_clear else "may be the distances")
        if not run:
            is_clear = not any(
                each[1] is not long and each[0].is_one_way >= far.is_one_way for each in rivals
            )
            guesses.give(long, "run", "" if is_clear else "is one of several that may be the running times")
    elif not run and all_runs:
        long = max(all_runs, key=lambda each: (each.is_time, 40 <= typical(each.figures) <= 400))
        is_clear = not km and len(all_runs) == 1 and (long.is_time or 40 <= typical(long.figures) <= 300)
        guesses.give(long, "run", "" if is_clear else "may be the running times")
    elif (
        km
        and run
        and km.place in guesses.doubts
        and not km.hint.rank
        and not km.is_one_way
        and (unevenness(lengths := lengths_in(km), runs_in(run, lengths)) > 5)
    ):
        guesses.give(km, "km", "fits the runs badly, so it may not be distances along the line")


def _is_along_the_line(column: Column) -> bool:
    is_full = all(column.figures[1:-1]) and not all(column.empty_ends)
    return is_full and (column.is_one_way or any(column.empty_ends) or column.is_time)


def _fit(far: Column, long: Column) -> bool:
    lengths = lengths_in(far)
    runs = runs_in(long, lengths)
    slowest, fastest = _USUAL_SPEEDS
    return slowest <= typical(speeds(lengths, runs)) <= fastest and unevenness(lengths, runs) < 3.5


def _doubt_the_rest(guesses: Guesses) -> None:
    """A column that is left is asked about if it could be one that the table lacks."""
    for column in _unknown(guesses):
        twins = (
            kind
            for kind in ("run", "dwell")
            if not guesses.having(f"{kind}_down") and _is_like(column, guesses.having(kind, f"{kind}_up"))
        )
        if kind := next(twins, ""):
            guesses.give(column, f"{kind}_down", f"may be the {kind}s for the way back")
        elif not guesses.having(*_ways("dwell"), "arrival") and _may_be_dwells(column):
            guesses.give(column, "dwell", "may be the dwells")
        elif (
            not guesses.having("km")
            and not column.is_time
            and _is_along_the_line(column)
            and (any(column.empty_ends) or len(column.cells) > _FEW_STATIONS)
            and (0.1 <= typical(lengths_in(column).sections()) <= 20)
        ):
            guesses.give(column, "km", "may be the distances")


def _is_like(column: Column, other: Column | None) -> bool:
    if other is None or (
        other.hint.rank and not (column.is_time or column.hint.way or not column.hint.words)
    ):
        return False
    own, others = ([each for each in one.figures if each] for one in (column, other))
    return len(own) == len(others) and all(0.7 < a / b < 1.4 for a, b in zip(own, others, strict=True))
