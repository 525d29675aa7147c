"""The band and the date of each row, or the band of each column."""

from functools import cache
from itertools import repeat

from model.formats.demand.body import Body
from model.formats.demand.evidence import times_along
from model.formats.demand.meanings import ACROSS
from model.formats.demand.periods import Periods, Written
from model.formats.demand.records import Period
from model.formats.demand.words import says
from model.formats.tables.cells import date_and_time, text_of


class RowTimes:
    """The times of a table that has them in a column, or in two."""

    def __init__(self, body: Body) -> None:
        self._body, table = body, body.table
        self._place = at = (body.having("start") or body.having("hour"))[0]
        self._periods = Periods(
            table.sheet.account, table.key(at), table.column_title(at), self._written(), table.header.at(at)
        )
        self.notes = self._periods.notes

    def unreadable(self) -> set[int]:
        """The numbers of the rows that have no band."""
        pairs = zip(self._body.rows, self._written(), strict=True)
        return {row.number for row, each in pairs if each not in self._periods.bands}

    def bands(self) -> list[Period | None]:
        """None where a fault was recorded."""
        body, written = self._body, self._written()
        bands = list(map(self._periods.bands.get, written))
        for row, each, band in zip(body.rows, written, bands, strict=True) if None in bands else ():
            if not band:
                cause = self._periods.cause((each[0], None, each[2]))
                place = self._place if cause else [*body.having("end"), self._place][0]
                body.fault(row, place, cause or self._periods.cause(each))
        return bands

    def dates(self, default: str) -> list[str]:
        """Those that are written with the times."""
        day = cache(lambda cell: (self._periods.unit != "dates" and date_and_time(cell)[0]) or default)
        return [day(row.cells[self._place]) for row in self._body.rows]

    def _written(self) -> list[Written]:
        body = self._body
        starts = [row.cells[self._place] for row in body.rows]
        if minutes := body.column("minute"):
            starts = [
                f"{text_of(hour)}:{text_of(minute):0>2}" for hour, minute in zip(starts, minutes, strict=True)
            ]
        halves = ["pm" if says(cell, "afternoon") else "am" for cell in body.column("half")]
        return list(zip(starts, body.column("end") or repeat(None), halves or repeat(""), strict=False))


def dates_in_column(body: Body) -> list[str]:
    """Empty if there is no such column."""
    day = cache(lambda cell: date_and_time(cell)[0] or text_of(cell))
    return list(map(day, body.column("date")))


def bands_across(body: Body, notes: list[str]) -> dict[int, Period]:
    """By the place of each column that is headed by a time."""
    table, along = body.table, times_along(body.table.header.cells)
    written = {at: (along.get(at, table.header.at(at)), None, "") for at in body.having(ACROSS)}
    times = Periods(table.sheet.account, f"{table.prefix}times", "the header", written.values())
    notes += times.notes
    for at, each in written.items():
        if each not in times.bands:
            body.fault(table.header, at, times.cause(each))
    return {at: times.bands[each] for at, each in written.items() if each in times.bands}
