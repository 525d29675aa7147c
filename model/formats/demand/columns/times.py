"""Which columns hold dates and times."""

from model.formats.demand.columns.guess import Guess
from model.formats.demand.evidence import (
    amount,
    hours_of_date,
    is_date,
    is_number,
    is_written_time,
    mostly,
)
from model.formats.demand.meanings import STATIONS, VALUES
from model.formats.demand.words import says
from model.formats.tables.cells import Cell, key_of, period, text_of

_LAST_HOUR = 30


def find_times(guess: Guess, *, has_profile: bool) -> None:
    _find_dates(guess)
    if guess.found.across != "times":
        _find_bands(guess, has_profile=has_profile)
    for at in guess.numbers():
        heading, most = guess.headings[at], max(amount(cell) or 0 for cell in guess.cells[at])
        if says(heading, "minute") and most < 60 and _are_quarters(guess, at):
            guess.columns[at] = "minute"


def _are_quarters(guess: Guess, place: int) -> bool:
    """Whether a column of minutes divides the hours, and is not, say, the length of the ride."""
    hours, values = guess.having("hour"), {amount(cell) for cell in guess.cells[place]}
    is_even = 0 in values and all(value is not None and value % 5 == 0 for value in values)
    return is_even and bool(hours) and mostly(guess.cells[hours[0]], is_number)


def _find_dates(guess: Guess) -> None:
    for at in guess.having("date"):
        if not mostly(guess.cells[at], is_date) and any(says(cell, "weekday") for cell in guess.cells[at]):
            guess.columns[at] = ""
    for at in guess.free():
        cells = guess.cells[at]
        if mostly(cells, lambda cell: is_date(cell) and not is_written_time(cell)):
            months = {text_of(cell)[: len("2026-07")] for cell in cells if is_date(cell)}
            is_hours = len(months) > 1 and all(map(hours_of_date, filter(is_date, cells)))
            is_hours &= not guess.having("hour", "start") and guess.found.across != "times"
            if is_hours or not guess.having("date"):
                guess.columns[at] = "hour" if is_hours else "date"
        elif all(key_of(cell) in ("am", "pm") or _is_half(cell) for cell in cells):
            guess.columns[at] = "half"


def _find_bands(guess: Guess, *, has_profile: bool) -> None:
    if len(guess.having("start", "end")) == 2:
        for at in guess.having("hour"):
            guess.columns[at] = ""
        return
    written = [at for at in guess.free() if mostly(guess.cells[at], is_written_time)]
    for at in guess.having("hour"):
        # "Period" may be "AM peak", beside a column that has the times.
        if written and not mostly(guess.cells[at], lambda cell: is_written_time(cell) or is_number(cell)):
            guess.columns[at] = ""
        elif mostly(guess.cells[at], is_date) and not any(map(is_written_time, guess.cells[at])) and written:
            guess.columns[at] = "date"
    if guess.having("hour"):
        for at in guess.having("start", "end"):
            guess.columns[at] = ""
        return
    places = sorted({*written, *guess.having("start", "end")})
    places = places or [at for at in guess.having("date") if mostly(guess.cells[at], is_written_time)]
    places = places or ([] if has_profile else _bare_hours(guess))
    if len(places) > 1 and _are_ends(guess, *places[:2]):
        guess.columns[places[0]], guess.columns[places[1]] = "start", "end"
    elif places and not guess.having("end"):
        guess.columns[places[-1] if guess.columns[places[0]] == "date" else places[0]] = "hour"


def _are_ends(guess: Guess, first: int, second: int) -> bool:
    pairs = list({(row.cells[first], row.cells[second]) for row in guess.body.rows[:500]})
    return sum(_is_band(*pair) for pair in pairs) > len(pairs) / 2


def _bare_hours(guess: Guess) -> list[int]:
    numbers, stations = guess.numbers(), guess.having(*STATIONS)
    spare = len(numbers) - (not guess.having(*VALUES))
    # Minutes after midnight.
    places = [at for at in numbers if says(guess.headings[at], "minute")]
    if places := [at for at in places if all(180 <= (amount(cell) or 0) < 1800 for cell in guess.cells[at])]:
        return places
    places = [at for at in numbers if _could_be_hours(guess, at)]
    if said := [at for at in places if says(guess.headings[at], "hour")]:
        return said
    places = [at for at in places if not (says(guess.headings[at], "passengers") or guess.is_id(at))][:spare]
    if not places or (len(places) > 1 and _are_ends(guess, *places[:2])):
        return places[:2]
    if guess.body.distinct(stations) == len(guess.body.rows) and len(guess.cells[places[0]]) > 1:
        return []
    best = max(places, key=lambda at: (len(guess.cells[at]) > 1, -at))
    values = {amount(cell) for cell in guess.cells[best]}
    rivals = [at for at in places if at != best and len(guess.cells[at]) > 1 and at < numbers[-1] - 1]
    if rivals or (1 in values and 0 not in values and len(values) != 24) or len(values) == 1:
        guess.doubts[best] = f"{guess.title(best)} may be the hour, or another number such as the day."
    return [best]


def _could_be_hours(guess: Guess, place: int) -> bool:
    values = {value for cell in guess.cells[place] if (value := amount(cell)) is not None}
    if min(values) >= 0 and max(values) <= _LAST_HOUR:
        return True
    is_packed = all(0 <= value <= 100 * _LAST_HOUR and value % 100 in (0, 15, 30, 45) for value in values)
    return is_packed and says(guess.headings[place], "hour")


def _is_half(cell: Cell) -> bool:
    return len(text_of(cell)) == 2 and (says(cell, "morning") or says(cell, "afternoon"))


def _is_band(start: Cell, end: Cell) -> bool:
    if (first_minute := amount(start) or 0) >= 180 and 0 < (amount(end) or 0) - first_minute <= 100:
        return True
    try:
        first, last = period(start, end)
    except ValueError:
        return False
    return last - first <= (1 if is_number(start) else 12) * 3600
