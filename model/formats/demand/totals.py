"""Totals, found by their sums under whatever name they have."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from operator import itemgetter
from typing import Any, NamedTuple

from model.core.clock import clock
from model.formats.demand.records import Record, is_same_sum
from model.formats.tables.account import Account
from model.formats.tables.cells import Cell
from model.formats.tables.table import Row, Table

WHY = "a total of the others"
_MAX_PATTERNS = 8


class _Sum(NamedTuple):
    whole: float = 0
    parts: int = 0

    def plus(self, part: float) -> "_Sum":
        return _Sum(self.whole + part, self.parts + 1)


def rows_of_totals(
    table: Table, rows: list[Row], odd: set[int], labels: list[int], weigh: Callable[[Row], float]
) -> set[int]:
    """Of the rows whose labels cannot be read, by number, those that add up others and are left out.

    Such a row sums the rows that share its other labels, or those since the last total.
    """
    plain = [(row, weigh(row)) for row in rows if row.number not in odd]
    known = {at: {row.cells[at] for row, _ in plain} for at in labels}
    sums: dict[tuple[int, ...], dict[tuple[Cell, ...], _Sum]] = {}
    weights, totals, running = {row.number: weight for row, weight in plain}, set(), _Sum()
    for row in rows:
        if row.number not in odd:
            running = running.plus(weights[row.number])
            continue
        shared = tuple(at for at in labels if row.cells[at] in known[at])
        if shared not in sums and len(sums) < _MAX_PATTERNS:
            sums[shared] = defaultdict(_Sum)
            for other, weight in plain:
                key = tuple(other.cells[at] for at in shared)
                sums[shared][key] = sums[shared][key].plus(weight)
        alike = sums.get(shared, {}).get(tuple(row.cells[at] for at in shared), _Sum())
        # A row with one faulty label may have the count of one other row by chance.
        least = 2 if 0 < len(shared) == len(labels) - 1 else 1
        if any(parts >= least and is_same_sum(weigh(row), whole) for whole, parts in (running, alike)):
            running = _Sum()
            if not table.keeps(row, WHY):
                totals.add(row.number)
    return totals


def without_totals(records: list[Record], off_line: set[str], account: Account, prefix: str) -> list[Record]:
    """Less those of a name off the line, or of a band over others, that is the sum of the rest."""
    names = _totals(records, 1, off_line) | _totals(records, 2, off_line)
    bands = _totals(records, 0, _covering({record.period for record in records if record.period}))
    if not (names or bands):
        return records
    titles = [*(f'"{name}"' for name in sorted(names)), *(f"{clock(a)}-{clock(b)}" for a, b in sorted(bands))]
    key, options = f"{prefix}totals", {"totals": "They are totals: leave them out", "data": "They are data"}
    if account.decide(key, f"Are the passengers of {', '.join(titles)} totals?", options, "totals") == "data":
        return records
    for title in titles:
        account.leave_out(title, WHY, key)
    return [
        each
        for each in records
        if not (each.period in bands or each.origin in names or each.destination in names)
    ]


def _covering(periods: Iterable[tuple[int, int]]) -> set[tuple[int, int]]:
    ordered = sorted(periods, key=lambda band: (band[0], -band[1]))
    return {band for at, band in enumerate(ordered[:-2]) if ordered[at + 2][1] <= band[1]}


def _totals(records: list[Record], field: int, suspects: set[Any]) -> set[Any]:
    if not suspects:
        return set()
    rest = itemgetter(*(at for at in range(5) if at != field))
    return totals_among(
        [(each[field], rest(each), each.passengers) for each in records if each[field]], suspects
    )


def totals_among(entries: Sequence[tuple[Any, Hashable, float]], suspects: set[Any]) -> set[Any]:
    """Each entry is a label, all else about it, and a count. Gives the labels that always sum the others."""
    sums: dict[Hashable, float] = defaultdict(float)
    parts: dict[Hashable, int] = defaultdict(int)
    for _, rest, count in entries:
        sums[rest] += count
        parts[rest] += count > 0
    evidence: dict[Any, int] = defaultdict(int)
    refuted, several = set(), set()
    for label, rest, count in entries:
        if count and label in suspects and label not in refuted:
            if is_same_sum(count, sums[rest] - count):
                evidence[label] += parts[rest] - 1
                several |= {label} if parts[rest] > 2 else set()
            else:
                refuted.add(label)
    # One count may equal another by chance. Of two labels that are always equal, neither is a total.
    found = {label for label, proofs in evidence.items() if proofs > 1} - refuted
    return found if len(found) == 1 else found & several
