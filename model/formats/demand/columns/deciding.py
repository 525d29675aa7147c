"""Guess every column, and let the user overrule that."""

from model.formats.demand.body import Body
from model.formats.demand.columns.counts import find_counts, find_others
from model.formats.demand.columns.guess import Guess
from model.formats.demand.columns.stations import find_across, find_stations
from model.formats.demand.columns.times import find_times
from model.formats.demand.finding import Found, IsStation
from model.formats.demand.meanings import ACROSS, MEANINGS
from model.validation.phrases import listed

_ACROSS_LABELS = {"stations": "Passengers of this station", "times": "Passengers at this time"}


def decide_columns(found: Found, body: Body, is_station: IsStation, *, has_profile: bool) -> list[str]:
    """Put each column's meaning in the table. Gives notes on what only the order of columns showed."""
    guess = Guess(found, body, is_station)
    find_across(guess)
    find_stations(guess)
    find_times(guess, has_profile=has_profile)
    find_counts(guess)
    find_others(guess)
    table = body.table
    meanings = MEANINGS | ({ACROSS: _ACROSS_LABELS[found.across]} if found.across else {})
    for at in range(body.width):
        if table.header.at(at) != "" or set(body.cells[at]) - {""}:
            table.decide_column(at, meanings, guess.columns[at], guess.doubts.get(at, ""))
    unsaid = [at for at in guess.by_order if table.key(at) not in table.sheet.account.choices]
    read_as = listed(f"{table.column_title(at)} as the {guess.columns[at]}" for at in unsaid)
    return [f"Going by their order, read {read_as}."] if unsaid else []
