"""Which columns hold stations, and which hold counts under a station or a time."""

from model.formats.demand.body import BLOCK_TITLE
from model.formats.demand.columns.guess import Guess
from model.formats.demand.evidence import (
    is_number,
    is_written_time,
    mostly,
    times_along,
)
from model.formats.demand.finding import is_station_heading
from model.formats.demand.meanings import ACROSS, STATIONS
from model.formats.demand.words import end_named, says, side_named
from model.formats.tables.cells import Cell, is_remarks, is_total, key_of, text_of


def find_across(guess: Guess) -> None:
    found = guess.found
    if found.across == "times":
        places = list(times_along(guess.headings))
    elif found.across == "stations":
        named = (at for at, cell in enumerate(guess.headings) if is_station_heading(cell, guess.is_station))
        places = list(range(next(named) if found.side is None else found.side + 1, guess.body.width))
        # Before the first of the line's stations there may be others, and labels.
        while found.side is None and places[0] > 1 and _holds_counts(guess, places[0] - 1):
            places.insert(0, places[0] - 1)
        places = [at for at in places if _is_station_across(guess, at)]
    else:
        return
    guess.columns = [ACROSS if at in places else each for at, each in enumerate(guess.columns)]
    for at in guess.having("entries", "exits", "passengers"):
        guess.columns[at] = ""
    beyond = (at for at in guess.numbers() if at > min(places, default=at))
    guess.spent |= {at for at in beyond if not says(guess.headings[at], "hour")}


def _holds_counts(guess: Guess, place: int) -> bool:
    heading = guess.headings[place]
    return mostly(guess.cells[place], is_number) and not (guess.columns[place] or says(heading, "hour"))


def _is_station_across(guess: Guess, place: int) -> bool:
    heading = guess.headings[place]
    if guess.is_station(heading):
        return True
    if says(heading, "hour") and len(text_of(heading).split()) == 1:
        return False
    is_margin = is_total(heading) or key_of(heading) in ("", "entries", "exits", "all")
    return not (
        is_margin or heading == BLOCK_TITLE or is_remarks(heading) or mostly(guess.cells[place], _is_label)
    )


def find_stations(guess: Guess) -> None:
    known = {
        at: sum(map(guess.is_station, guess.cells[at])) for at in (*guess.having(*STATIONS), *guess.free())
    }
    others = [at for at in guess.free() if known[at] and not mostly(guess.cells[at], is_number)]
    for at in guess.having(*STATIONS):
        # "From" and "To" may be times, and "Origin" a code that has the name beside it.
        if not known[at] and (others or mostly(guess.cells[at], is_written_time)):
            guess.columns[at] = ""
    if guess.found.side is not None:
        for at in guess.having(*STATIONS):
            guess.columns[at] = ""
        others = [guess.found.side]
    elif len(guess.having("origin", "destination")) == 2 or guess.having("station"):
        if guess.found.across != "stations":
            return
        others = guess.having(*STATIONS)
    else:
        others = sorted({*others, *guess.having(*STATIONS)})
    others = _without_repeats(guess, others or [at for at in guess.free() if known[at]], known)
    if guess.found.across == "stations":
        for at in others[:1]:
            guess.columns[at] = "destination" if _has_destinations_down(guess, at) else "origin"
    elif len(others) == 1 or (others and {"entries", "exits"} <= set(map(side_named, _count_heads(guess)))):
        guess.columns[max(others, key=known.__getitem__)] = "station"
    elif others:
        ends = sorted(sorted(others, key=lambda at: -known[at])[:2])
        guess.pair(ends, ("origin", "destination"), [end_named(guess.headings[at]) for at in ends])


def _count_heads(guess: Guess) -> list[Cell]:
    return [guess.headings[at] for at in (*guess.numbers(), *guess.having("entries", "exits"))]


def _without_repeats(guess: Guess, places: list[int], known: dict[int, int]) -> list[int]:
    """A second column may give the same stations by another name."""
    kept: list[int] = []
    for at in sorted(places, key=lambda at: -known.get(at, 0)):
        if not any(all(_is_alike(row.cells[at], row.cells[one]) for row in guess.body.rows) for one in kept):
            kept.append(at)
    return sorted(kept)


def _has_destinations_down(guess: Guess, place: int) -> bool:
    table = guess.body.table
    corner = [row.at(place) for row in table.sheet.rows[:40] if row.number <= table.header.number]
    for cell in corner:
        words = text_of(cell).replace("\\", " ").replace("/", " ").split()
        # A title such as "Exits by station" says nothing of the rows, but "To \ From" does.
        if 0 < len(words) <= 4 and end_named(words[0]) == "destination":
            return all(
                end_named(word) or key_of(word).startswith("station") or not key_of(word) for word in words
            )
    return False


def _is_label(cell: Cell) -> bool:
    return isinstance(cell, str) and sum(map(str.isalpha, cell)) > 3 and not cell.startswith("#")


def _is_alike(one: Cell, other: Cell) -> bool:
    return one == other or key_of(one) in key_of(other) or key_of(other) in key_of(one)
