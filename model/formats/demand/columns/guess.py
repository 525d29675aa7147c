"""The meanings guessed so far."""

from model.formats.demand.body import Body
from model.formats.demand.evidence import (
    amount,
    is_number,
    mostly,
)
from model.formats.demand.finding import Found, IsStation
from model.formats.demand.meanings import STATIONS


class Guess:
    """`spent` columns are empty, or margins. `by_order` are those known only by their order."""

    def __init__(self, found: Found, body: Body, is_station: IsStation) -> None:
        self.found, self.body, self.is_station = found, body, is_station
        self.headings, self.cells = body.table.header.cells, body.cells
        self.columns = list(body.table.columns)
        self.doubts: dict[int, str] = {}
        self.by_order: list[int] = []
        self.spent = {at for at, cells in enumerate(self.cells) if not set(cells) - {""}}

    def free(self) -> list[int]:
        return [at for at, column in enumerate(self.columns) if not column and at not in self.spent]

    def having(self, *meanings: str) -> list[int]:
        return [at for at, column in enumerate(self.columns) if column in meanings]

    def numbers(self) -> list[int]:
        return [at for at in self.free() if mostly(self.cells[at], is_number)]

    def pair(self, places: list[int], meanings: tuple[str, str], said: list[str]) -> None:
        is_reversed = said[0] == meanings[1] != said[1] or said[1] == meanings[0] != said[0]
        choices, key = self.body.table.sheet.account.choices, self.body.table.key
        is_reversed |= (
            choices.get(key(places[0])) == meanings[1] or choices.get(key(places[1])) == meanings[0]
        )
        for at, meaning in zip(places, meanings[:: -1 if is_reversed else 1], strict=True):
            self.columns[at] = meaning
        if said[0] == said[1]:
            self.by_order += places

    def is_id(self, place: int) -> bool:
        """Whether it numbers the rows, or the stations."""
        rows, kinds = self.body.rows, len(self.cells[place])
        if len(rows) > 2 and all(amount(row.cells[place]) == at for at, row in enumerate(rows, start=1)):
            return True
        return 2 < kinds < len(rows) and any(
            len(self.cells[at]) == kinds == self.body.distinct([at, place]) for at in self.having(*STATIONS)
        )

    def title(self, place: int) -> str:
        return "C" + self.body.table.column_title(place)[1:]
