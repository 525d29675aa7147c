"""Which sheet holds the table, and which row is its header, in whatever language."""

from itertools import pairwise, product
from typing import NamedTuple

from model.core.line import MAX_STATIONS
from model.formats.station_columns.column import is_figure, is_nothing
from model.formats.station_columns.degrees import is_angle
from model.formats.station_columns.headings import Hint, hint_of
from model.formats.tables.cells import Cell, text_of
from model.formats.tables.pairs import Pair, pairs_in, with_pairs_parted
from model.formats.tables.table import TITLE_ROWS, Row, Sheet, Table
from model.validation.errors import InputError
from model.validation.phrases import listed

MAX_COLUMNS = 100
NO_HEADER = "none"

_ROWS_SAMPLED = 8


class _Header(NamedTuple):
    """Of two, the one with more kinds of known heading is the likelier, and then the fuller."""

    kinds: int
    filled: int
    row: Row | None


def table_in(sheets: list[Sheet], needed: str, prefix: str = "") -> Table:
    """The likeliest table, with no column named yet. `needed` is the kind of column that marks it."""
    headers = {sheet.name: _likeliest_header(sheet, needed) for sheet in sheets}
    sheet = _chosen_sheet(sheets, headers, prefix) if len(sheets) > 1 else sheets[0]
    account, likeliest = sheet.account, headers[sheet.name].row
    _refuse_turned(sheet, headers[sheet.name])
    sheet = _with_sections_parted(sheet)
    likeliest = next((row for row in sheet.rows if likeliest and row.number == likeliest.number), None)
    options = {str(row.number): f"Row {row.number}: {_start(row)}" for row in sheet.rows[:TITLE_ROWS]}
    guess = str(likeliest.number) if likeliest else NO_HEADER
    options[NO_HEADER] = "There is no header"
    question = f'Which row is the header of sheet "{sheet.name}"?' if prefix else "Which row is the header?"
    chosen = account.decide(f"{prefix}header", question, options, guess)
    header = next((row for row in sheet.rows if str(row.number) == chosen), Row(0, []))
    if not prefix:
        for row in sheet.rows[:TITLE_ROWS]:
            if row.number < header.number:
                account.leave_out(f'row {row.number} ("{_start(row)}")', "above the header", "header")
    body = [row for row in sheet.rows if row.number > header.number]
    width = len(header.cells) or max(len(row.cells) for row in body)
    if any(cell != "" for row in (header, *body) for cell in row.cells[MAX_COLUMNS:]):
        raise InputError(f"{sheet.source}: has more than {MAX_COLUMNS} columns; delete those not needed")
    return Table(sheet, header, [""] * min(width, MAX_COLUMNS), body, prefix=prefix)


def _refuse_turned(sheet: Sheet, header: _Header) -> None:
    rows = sheet.rows
    if header.kinds < 2 and len(rows) < min(header.filled, _ROWS_SAMPLED):
        down = [hint_of(text_of(row.at(0))) for row in rows]
        if sum(bool(hint.unit or hint.rank) for hint in down) > 1:
            raise InputError(
                f"{sheet.source}: seems to have its stations along the top; give each a row "
                "(copy the table, and paste it with Transpose)"
            )


def _with_sections_parted(sheet: Sheet) -> Sheet:
    """Rows named "Alder - Birch", "Birch - Cedar" become a column of stations and one of next stations."""
    for place in range(3) if len(sheet.rows) < 2 * MAX_STATIONS else ():
        pairs: dict[Cell, Pair] = {}
        for above, below in pairwise(row.at(place) for row in sheet.rows):
            for one, other in product(pairs_in(above), pairs_in(below)):
                if one[1] == other[0] and not is_figure(one[1]):
                    pairs |= {above: one, below: other}
        # They may only label the rows of a table that names its stations too.
        if len(pairs) > max(len(sheet.rows) / 2, 2) and {first for first, _ in pairs.values()}.isdisjoint(
            cell for row in sheet.rows for cell in row.cells
        ):
            return with_pairs_parted(sheet, place, pairs)
    return sheet


def hints_of(table: Table) -> list[Hint]:
    """One for each column. A second row of the header, with units or directions, is taken from the body."""
    places = range(len(table.columns))
    headings, below = [text_of(table.header.at(at)) for at in places], ["" for _ in places]
    if (
        table.body
        and _continues_header(table.body[0], headings)
        and (not table.keeps(table.body[0], "part of the header"))
    ):
        second = table.body.pop(0)
        below = [text_of(second.at(at)) for at in places]
    for at in places[1:]:
        # A merged heading stands in the first of its cells.
        if below[at] and below[at - 1] and not headings[at]:
            headings[at] = headings[at - 1]
    return list(map(hint_of, headings, below))


def _continues_header(row: Row, headings: list[str]) -> bool:
    texts = [text_of(cell) for cell in row.cells[: len(headings)]]
    if any(letter.isdigit() for text in texts for letter in text):
        return False
    hints = [hint_of(text) for text in texts[1:] if not is_nothing(text)]
    marks = sum(bool(hint.unit or hint.way) or hint.words == "mm ss" for hint in hints)
    # A lone "M" under the heading of names is a station.
    under_names = [
        text for text, heading in zip(texts, headings, strict=False) if hint_of(heading).kind == "name"
    ]
    names = [
        text for text in under_names or texts[:1] if text and text[0] not in "([" and text.lower() != "text"
    ]
    return marks > 1 or (not names and len(hints) > 1) or (marks == 1 and not names and len(texts) > 1)


def _chosen_sheet(sheets: list[Sheet], headers: dict[str, _Header], prefix: str) -> Sheet:
    best = max(sheets, key=lambda sheet: (headers[sheet.name].kinds, bool(headers[sheet.name].row)))
    score, account = headers[best.name], best.account
    rivals = [
        f'"{sheet.name}"'
        for sheet in sheets
        if (headers[sheet.name].kinds, bool(headers[sheet.name].row)) == (score.kinds, bool(score.row))
        and (sheet is best or sheet.rows != best.rows)
    ]
    doubt = f"The stations could be on any of the sheets {listed(rivals)}." if len(rivals) > 1 else ""
    options = {sheet.name: sheet.name for sheet in sheets}
    name = account.decide(f"{prefix}sheet", "Which sheet has the stations?", options, best.name, doubt)
    for other in options:
        if other != name:
            account.leave_out(f'sheet "{other}"', "another sheet is read", f"{prefix}sheet")
    return next(sheet for sheet in sheets if sheet.name == name)


def _likeliest_header(sheet: Sheet, needed: str) -> _Header:
    rows = sheet.rows[: TITLE_ROWS + _ROWS_SAMPLED]
    figures = [
        {at for at, cell in enumerate(row.cells[:MAX_COLUMNS]) if is_figure(cell) or is_angle(cell)}
        for row in rows
    ]
    best = _Header(0, 0, None)
    for at, row in enumerate(rows[:TITLE_ROWS]):
        texts = {
            place: text_of(cell)
            for place, cell in enumerate(row.cells[:MAX_COLUMNS])
            if not is_nothing(cell) and place not in figures[at]
        }
        if len(texts) <= len(figures[at]):
            continue
        kinds = {hint_of(text).kind for text in texts.values()} - {"", "other"}
        over_figures = set(texts) & set().union(*figures[at + 1 : at + _ROWS_SAMPLED])
        is_known = len(kinds) > 1 and not figures[at]
        if is_known or (len(texts) > 1 and over_figures and sum(map(bool, figures[:at])) < at / 2 + 1):
            header = _Header(len(kinds) + 2 * (needed in kinds), len(texts), row)
            best = max(best, header, key=lambda each: each[:2])
    return best


def _start(row: Row) -> str:
    return ", ".join(text_of(cell) for cell in row.cells if cell != "")[:40]
