"""Which columns hold the passengers, and which of the rest split them."""

import re

from model.formats.demand.columns.guess import Guess
from model.formats.demand.evidence import (
    amount,
    is_number,
    mostly,
)
from model.formats.demand.meanings import STATIONS, VALUES
from model.formats.demand.records import is_same_sum
from model.formats.demand.words import says, side_named
from model.formats.tables.cells import is_remarks, range_ends
from model.validation.phrases import listed

_FEW_MOMENTS = 10


def find_log(guess: Guess) -> bool:
    """Whether each row may be one passenger, as in a gate's record: its times are moments, not bands."""
    times = guess.having("hour", "start")
    if not times or guess.found.across or guess.having(*VALUES):
        return False
    moments = {
        cell
        for cell in guess.cells[times[0]]
        if re.search(r":\d[1-46-9](?!\d)", str(cell)) and not range_ends(cell)
    }
    numbers = guess.numbers()
    if len(moments) < max(_FEW_MOMENTS, len(guess.cells[times[0]]) / 2) or any(
        says(guess.headings[at], "passengers") or side_named(guess.headings[at]) for at in numbers
    ):
        return False
    guess.columns = ["hour" if each == "start" else "" if each == "end" else each for each in guess.columns]
    for at in _likeliest(guess, numbers, 1)[-1:]:
        guess.doubts[at] = f"{guess.title(at)} may be the passengers. If none is, each row is one passenger."
    return True


def find_counts(guess: Guess) -> None:
    are_trips = len(guess.having(*STATIONS)) + (guess.found.across == "stations") > 1
    if not are_trips:
        for at in guess.free():
            if {side_named(cell) for cell in guess.cells[at]} - {""} and mostly(guess.cells[at], side_named):
                guess.columns[at] = "side"
                break
    if guess.found.across or (are_trips and guess.having("passengers")):
        return
    numbers = guess.numbers()
    if not are_trips:
        for at in numbers:
            if (side := side_named(guess.headings[at])) and not guess.having(side):
                guess.columns[at] = side
        if guess.having("entries", "exits"):
            numbers = _likeliest(guess, guess.numbers(), 1)
            if len(guess.having("entries", "exits")) == len(numbers) == 1 and not guess.is_id(numbers[0]):
                absent = "exits" if guess.having("entries") else "entries"
                guess.columns[numbers[0]] = "" if guess.found.is_named else absent
                guess.doubts[numbers[0]] = f"{guess.title(numbers[0])} may be the {absent}, or another count."
            return
    wanted = 1 if are_trips or guess.having("side") else 2
    numbers = _likeliest(guess, numbers, wanted)
    if wanted == 1 and len(numbers) > 1 and all(says(guess.headings[at], "kind") for at in numbers):
        for at in numbers:
            guess.columns[at] = "passengers"
        return
    if len(numbers) > wanted:
        titles = listed(guess.body.table.column_title(at) for at in numbers[:6])
        guess.doubts[numbers[0]] = f"The passengers could be in any of {titles}."
    if wanted == 2 and len(numbers) > 1:
        guess.pair(numbers[:2], ("entries", "exits"), ["", ""])
    elif numbers:
        guess.columns[numbers[0]] = "passengers"


def _likeliest(guess: Guess, numbers: list[int], wanted: int) -> list[int]:
    """Of more columns of numbers than are wanted, those that could be passengers."""
    if len(numbers) > wanted:
        numbers = [at for at in numbers if not guess.is_id(at)] or numbers
    if len(numbers) > wanted and len(guess.body.rows) > 2:
        numbers = [at for at in numbers if len(guess.cells[at]) > 1] or numbers
    if len(numbers) > 2:
        sums = {at: sum((amount(cell) or 0) * n for cell, n in guess.cells[at].items()) for at in numbers}
        for at in numbers:
            if is_same_sum(sums[at], sum(sums.values()) - sums[at]):
                return [at] if wanted == 1 else [other for other in numbers if other != at]
    said = [at for at in numbers if says(guess.headings[at], "passengers")]
    return said if len(said) == wanted else numbers


def find_others(guess: Guess) -> None:
    """A column matters if rows differ in nothing else, or if it names kinds of day."""
    labels = [at for at, column in enumerate(guess.columns) if column and column not in VALUES]
    free = sorted(guess.free(), key=lambda at: (mostly(guess.cells[at], is_number), len(guess.cells[at])))
    distinct = guess.body.distinct(labels) if free else 0
    for at in free:
        kinds = set(guess.cells[at]) - {""}
        if len(guess.cells[at]) < 2 or is_remarks(guess.headings[at]):
            continue
        are_days = len(kinds) > 1 and all(says(cell, "weekday") or says(cell, "day") for cell in kinds)
        is_split = distinct < len(guess.body.rows) and (more := guess.body.distinct([*labels, at])) > distinct
        if is_split or (are_days and not guess.having("date")):
            labels.append(at)
            distinct = more if is_split else distinct
            is_side = len(kinds) == 2 and not guess.having(
                "origin", "destination", "side", "entries", "exits"
            )
            is_side &= not (are_days or any(side_named(each) for each in guess.headings))
            guess.columns[at] = "side" if is_side else "group"
            if is_side:
                guess.doubts[at] = f"{guess.title(at)} may tell entries from exits, or split the passengers."
