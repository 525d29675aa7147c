"""The rows of a table of demand, each complete in itself."""

from collections import Counter
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from model.formats.demand.evidence import bands_among_same_words, is_number, is_time
from model.formats.demand.finding import Found, IsStation, is_units
from model.formats.tables.cells import Cell, text_of
from model.formats.tables.table import Row, Table
from model.validation.errors import MAX_FAULTS

BLOCK_TITLE = "Title above the row"


class Body:
    """Rows of one width. If the table comes in blocks, each under a title, a last column has the title."""

    def __init__(self, found: Found, is_station: IsStation) -> None:
        table, titles = found.table, _block_titles(found, is_station)
        if table.body and is_units(table.body[0]) and not table.keeps(table.body[0], "a row of units"):
            table.body = table.body[1:]
        if titles:
            table.body = [row for row in table.body if row.number in titles]
        rows = _without_subtotals(table, list(table.rows()))
        width = max(len(table.header.cells), max((len(row.cells) for row in rows), default=0))
        for row in (table.header, *rows):
            row.cells.extend([""] * (width - len(row.cells)))
        if titles:
            rows = [Row(row.number, [*row.cells, titles[row.number]]) for row in rows]
            header = Row(table.header.number, [*table.header.cells, BLOCK_TITLE])
            table = replace(table, header=header, body=rows)
        self.table, self.rows = table, rows
        self.width = len(table.header.cells)
        table.columns += [""] * (self.width - len(table.columns))
        #: Whether a row is one passenger, unless a column counts them.
        self.is_log = False
        self._faults: list[tuple[Row, int, str]] = []
        table.show()

    def having(self, *meanings: str) -> list[int]:
        return [at for at, column in enumerate(self.table.columns) if column in meanings]

    def column(self, *meanings: str) -> list[Cell]:
        """The cells of the first column with such a meaning; empty if there is none."""
        return [row.cells[at] for at in self.having(*meanings)[:1] for row in self.rows]

    def drop(self, numbers: set[int]) -> None:
        if numbers:
            self.rows = [row for row in self.rows if row.number not in numbers]
            self.__dict__.pop("cells", None)

    def fault(self, row: Row, place: int, cause: str) -> None:
        self._faults.append((row, place, cause))

    def report_faults(self) -> None:
        """They are found column by column, and told in the order of the file."""
        for fault in sorted(self._faults, key=lambda each: (each[0].number, each[1]))[:MAX_FAULTS]:
            self.table.fault(*fault)

    @cached_property
    def cells(self) -> list[Counter[Cell]]:
        """How often each column has each cell."""
        columns = zip(*(row.cells for row in self.rows), strict=True) if self.rows else [()] * self.width
        return [Counter(column) for column in columns]

    def distinct(self, places: list[int]) -> int:
        """How many different rows there are in these columns."""
        columns = ([row.cells[at] for row in self.rows] for at in places)
        return len(set(zip(*columns, strict=True))) if places else 1

    def fill_merged(self, labels: list[int], fillable: list[int]) -> list[int]:
        """Repeat a label down the empty cells under it, in columns that write each only once. Gives those."""
        places = [at for at in fillable if "" in self.cells[at]]
        # A row of totals lacks its innermost label too, or would repeat another's.
        rows = [row for row in self.rows if row.cells[labels[-1]] != ""] if places else []
        places = [at for at in places if rows and _is_merged([row.cells[at] for row in rows])]
        filled, seen = set(), set()
        above: dict[int, Cell] = {}
        for row in rows if places else ():
            gaps = {at: above[at] for at in places if row.cells[at] == ""}
            key = tuple(gaps.get(at, row.cells[at]) for at in labels)
            if key not in seen:
                for at, cell in gaps.items():
                    row.cells[at] = cell
                filled |= set(gaps)
            seen.add(key)
            above |= {at: row.cells[at] for at in places if row.cells[at] != ""}
        if filled:
            del self.cells
        return sorted(filled)


def _without_subtotals(table: Table, rows: list[Row]) -> list[Row]:
    """A pivot table closes the rows of hour 7 with "7 Total", in any language, and no station beside it."""
    kept, above = [], ""
    for row in rows:
        label = text_of(row.cells[0])
        is_subtotal = row.at(1) == "" and above[:1].isdigit() and label != above and above in label.split()
        if not is_subtotal or is_time(label) or table.keeps(row, "a total"):
            kept.append(row)
            above = label or above
    return kept


def _is_merged(column: list[Cell]) -> bool:
    return column[0] != "" and not any(one == other != "" for one, other in pairwise(column))


def _block_titles(found: Found, is_station: IsStation) -> dict[int, Cell]:
    """The title over each row, by its number. Empty unless the header comes again under another title."""
    header, body = found.table.header, found.table.body
    corner = header.at(0) if found.across and not found.titles else ""
    title, titles, blocks = found.titles[0] if len(found.titles) == 1 else corner, {}, 0
    if len(found.titles) > 1:
        title = found.titles[-1]
    for row, below in zip(body, [*body[1:], None], strict=False):
        cells = row.cells
        if len(cells) - cells.count("") == 1:
            cell = next(cell for cell in cells if cell != "")
            if below and _repeats(below, header) and not (is_station(cell) or is_number(cell)):
                title, blocks = cell, blocks + 1
                continue
        elif cells[0] != header.at(0) and found.across and _repeats(row, header):
            title, blocks = cells[0], blocks + 1
            continue
        titles[row.number] = title
    if not blocks:
        return {}
    bands = bands_among_same_words(set(titles.values()))
    return {number: bands.get(title) or text_of(title) for number, title in titles.items()}


def _repeats(row: Row, header: Row) -> bool:
    return len(header.cells) > 2 and row.cells[1:] == header.cells[1:]
