"""The small tables that may go with a demand: a time profile, and station codes."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import pairwise

from model.formats.demand.counts import count_reader
from model.formats.demand.periods import Periods, Written
from model.formats.demand.records import Period
from model.formats.demand.words import TIMES
from model.formats.tables.cells import text_of
from model.formats.tables.table import Headings, Row, Sheet, Table, column_names
from model.validation.errors import Faults

_HEADINGS: Headings = {
    **TIMES,
    "share": ("percent", "percentage", "weight", "profile"),
    "code": (),
    "name": (),
}
_HEADERS = ({"hour", "share"}, {"start", "share"}, {"start", "end", "share"}, {"code", "name"})


@dataclass
class Extras:
    """`profile` is each period's share of the day; `rest` is what else the file holds."""

    profile: dict[Period, float] = field(default_factory=dict)
    codes: dict[str, str] = field(default_factory=dict)
    rest: list[Sheet] = field(default_factory=list)
    faults: Faults = field(default_factory=Faults)


def extras_of(sheets: list[Sheet]) -> Extras:
    """Each stands on a sheet of its own, or under the demand."""
    extras = Extras()
    for sheet in sheets:
        starts = [at for at, row in enumerate(sheet.rows) if _is_header(row)]
        extras.rest.append(replace(sheet, rows=sheet.rows[: min(starts, default=None)]))
        for start, end in pairwise([*starts, len(sheet.rows)]):
            header = sheet.rows[start]
            table = Table(sheet, header, column_names(header, _HEADINGS), sheet.rows[start + 1 : end])
            table.prefix = "codes." if "code" in table.columns else "profile."
            if "code" in table.columns:
                code, name = map(table.columns.index, ("code", "name"))
                extras.codes |= {text_of(row.at(code)): text_of(row.at(name)) for row in table.rows()}
            elif extras.profile:
                table.fault(header, None, "is a second time profile; keep one")
            else:
                extras.profile = _profile(table)
            extras.faults += table.faults
    return extras


def _is_header(row: Row) -> bool:
    filled = len(row.cells) - row.cells.count("")
    if filled > 3 or any(str(cell)[-1:].isdigit() for cell in row.cells):
        return False
    columns = set(column_names(row, _HEADINGS)) - {""}
    return columns in _HEADERS and len(columns) == filled


def _profile(table: Table) -> dict[Period, float]:
    place = table.columns.index("share")
    rows, start = list(table.rows()), table.columns.index("hour" if "hour" in table.columns else "start")
    end = table.columns.index("end") if "end" in table.columns else None
    written: list[Written] = [(row.at(start), None if end is None else row.at(end), "") for row in rows]
    times = Periods(table.sheet.account, table.key(start), "the time profile", written)
    count = count_reader(table, {row.at(place) for row in rows})
    weights: dict[Period, float] = defaultdict(float)
    for row, each in zip(rows, written, strict=True):
        if not (band := times.bands.get(each)):
            table.fault(row, start, times.cause(each))
        weight = table.read(row, place, count)
        if band and weight:
            weights[band] += weight
    if not (weights or table.faults):
        table.fault(table.header, None, "the time profile has no share above 0")
    whole = sum(weights.values())
    return {band: weight / whole for band, weight in sorted(weights.items())}
