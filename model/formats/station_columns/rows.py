"""Which rows are stations. A total is known by its sums, whatever it is called."""

import re
from dataclasses import replace
from itertools import pairwise, zip_longest

from model.core.line import MAX_STATIONS
from model.formats.station_columns.column import Column, is_nothing
from model.formats.station_columns.headings import Hint, any_of, hint_of, words_of
from model.formats.tables.cells import is_total, text_of
from model.formats.tables.table import Row, Table
from model.validation.errors import InputError

_SUMMARY = any_of(
    """total* subtotal sum summe gesamt* insgesamt totaal somme suma razem итого всего toplam average mean
    end_to_end 合计 合計 总计 總計 小计 小計 全程 全线 平均 합계"""
)
_LONGEST_NAME = 50
_MOST_SUMMARIES = 3  # rows at the foot of a table
_BEYOND_CHANCE = 5  # parts that add up to a sum


def columns_of(rows: list[Row], hints: list[Hint]) -> list[Column]:
    return [Column(at, hint, [row.at(at) for row in rows]) for at, hint in enumerate(hints)]


def candidate_rows(table: Table) -> list[Row]:
    rows = list(table.rows(totals_too=True))
    if len(rows) > 2 * MAX_STATIONS:
        raise InputError(f"{table.sheet.source}: has {len(rows):,} stations; the most is {MAX_STATIONS}")
    return rows


def join_minutes_and_seconds(table: Table, rows: list[Row], hints: list[Hint]) -> None:
    """Where one heading stands over a column of minutes and one of seconds, the first takes both."""
    for at, (first, second) in enumerate(pairwise(hints)):
        is_one = table.header.at(at + 1) == "" or (
            first.kind and (first.kind, first.way) == (second.kind, second.way)
        )
        if not (is_one and (first.unit, second.unit) == ("min", "s")):
            continue
        texts = [
            (row, f"{text_of(row.at(at)) or 0}:{text_of(row.at(at + 1)):0>2}")
            for row in rows
            if len(row.cells) > at + 1
        ]
        if all(re.fullmatch(r"\d+:[0-5]\d", text) for _, text in texts):
            for row, text in texts:
                row.cells[at : at + 2] = "" if text == "0:00" else text, ""
            hints[at : at + 2] = replace(first, unit=""), Hint()
            table.sheet.account.remarks.append(
                f"The seconds beside {table.column_title(at)} were added to its minutes."
            )


def with_sections_joined(table: Table, rows: list[Row], names: int) -> list[Row]:
    """Where a row without a name stands between each two stations, its cells go to the station below."""
    joined = rows[:1]
    for section, station in zip(rows[1::2], rows[2::2], strict=False):
        pairs = list(zip_longest(section.cells, station.cells, fillvalue=""))
        if section.at(names) != "" or station.at(names) == "" or any("" not in pair for pair in pairs):
            break
        joined.append(Row(station.number, [below if above == "" else above for above, below in pairs]))
    rest = rows[2 * len(joined) - 1 :]
    if len(joined) < 3 or len(rest) > _MOST_SUMMARIES:
        return rows
    table.sheet.account.remarks.append(
        "Each row without a name was read as the section between two stations."
    )
    return joined + rest


def station_rows(
    table: Table, rows: list[Row], columns: list[Column], names: int, *, is_ours: bool
) -> list[Row]:
    """`names` is the place of the names. In a table that `is_ours`, only a label marks a total."""
    figures = [
        each for each in columns if (each.is_numeric or each.hint.kind == "run") and each.place != names
    ]
    kept: list[int] = []
    after_total = False
    for at, row in enumerate(rows):
        name = "" if is_nothing(row.at(names)) else text_of(row.at(names))
        has_figures = any(each.cells[at] != "" for each in figures)
        is_at_foot = len(rows) - at <= _MOST_SUMMARIES
        title = f'Row {row.number} ("{name}")' if name else f"Row {row.number}"
        why_not = doubt = ""
        if is_total(name) or (not name and any(map(is_total, row.cells))):
            why_not = "a total"
        elif is_ours:
            pass
        elif not has_figures and (not name or len(name) > _LONGEST_NAME or name[0] in "*※"):
            why_not = "a comment"
        elif not has_figures and kept and not _ends_a_list_of_sections(figures, kept, at):
            why_not, doubt = "has no figures", f"{title} has no figures, so it may not be a station."
        elif has_figures:
            others = kept if at else list(range(1, len(rows)))
            verdict = _as_a_total(figures, others, at, name, is_at_an_end=is_at_foot or not at)
            if verdict is not None or (after_total and is_at_foot):
                why_not, doubt = "a total", "" if verdict else f"{title} may be a station, or a total."
        if not why_not or table.keeps(row, why_not, doubt):
            kept.append(at)
        elif why_not == "a total" and is_at_foot and kept:
            after_total = True
    return [rows[at] for at in kept]


def _ends_a_list_of_sections(figures: list[Column], kept: list[int], at: int) -> bool:
    """Where each row has the way to the next station, the last has nothing."""
    is_full = [all(each.cells[row] != "" and each.figures[row] != 0 for row in kept) for each in figures]
    has_positions = any(each.figures[kept[0]] == 0 and each.figures[kept[-1]] for each in figures)
    return any(is_full) and not has_positions and at == kept[-1] + 1 and _is_last_of(figures, at)


def _as_a_total(
    figures: list[Column], others: list[int], at: int, name: str, *, is_at_an_end: bool
) -> bool | None:
    """True if it is a total, False if it may be, and None if nothing suggests it."""
    is_labelled = bool(_SUMMARY.search(words_of(name)))
    if name and not (is_labelled or is_at_an_end):
        return None
    parts = [[value for row in others if (value := each.figures[row])] for each in figures]
    sums = [sum(each) for each in parts]
    matches: list[int] = []
    misses = outsize = 0
    for column, own, whole in zip(figures, parts, sums, strict=True):
        if not (value := column.figures[at]) or not own or column.is_serial:
            continue
        # A total time may take in the dwells.
        wholes = [whole, *(whole + other for other in sums if len(own) >= _BEYOND_CHANCE)]
        if len(own) > 1 and any(abs(value - each) <= 0.003 * abs(each) for each in wholes):
            matches.append(len(own))
        elif not any(abs(value - each) < 1e-6 for each in (own[-1], abs(own[-1] - own[0]))):
            misses += 1
            outsize += len(own) >= _BEYOND_CHANCE and value > 0.9 * whole > 0
    most, is_summary = max(matches, default=0), _is_summary(name)
    if (matches and (is_summary or not name)) or most >= _BEYOND_CHANCE:
        return True
    if most > 2 and not misses:
        return len(matches) > 1 or any(
            len(own) > 2
            and column.figures[at] in (None, own[-1])
            and own == sorted(set(own))
            and len(own) >= len(others) - 1
            for column, own in zip(figures, parts, strict=True)
        )
    is_suspect = (is_labelled and len(matches) > misses) or (is_summary and is_at_an_end)
    return False if outsize or is_suspect else None


def _is_summary(name: str) -> bool:
    """Whether a name can only be such as "Total time" or "Total (one way)", and not Mean Street."""
    words = words_of(re.sub(r"\(.*", "", name))
    rest = _SUMMARY.sub("", words).strip()
    return rest != words and (not rest or (hint := hint_of(rest)).kind not in ("", "name") or bool(hint.unit))


def _is_last_of(figures: list[Column], at: int) -> bool:
    """Whether no more than a total follows."""
    return all(sum(map(bool, each.figures[at:])) <= 1 for each in figures)
