"""The columns of a table that has a row for each call."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from model.formats.stop_times.findings import Findings, quoted
from model.formats.stop_times.long_guessing import guessed_places
from model.formats.stop_times.sites import SITE_HEADINGS, STATION_HEADINGS
from model.formats.stop_times.words import days_named
from model.formats.tables.account import LEAVE_OUT
from model.formats.tables.cells import key_of, text_of
from model.formats.tables.table import TITLE_ROWS, Headings, Row, Sheet, Table, column_letters, column_names
from model.validation.errors import InputError
from model.validation.phrases import some


def _numbered(*words: str) -> tuple[str, ...]:
    return tuple(word + ending for word in words for ending in ("", "id", "no", "nr", "number", "name"))


def _timed(*words: str) -> tuple[str, ...]:
    return tuple(
        f"{start}{word}{end}" for start in ("", "scheduled") for word in words for end in ("", "time")
    )


TRAIN_HEADINGS = _numbered("train")
TIME_COLUMNS = ("arrival", "departure", "time")
# Of two headings for one column, the earlier wins. The loser may then be a column further down.
_HEADINGS: Headings = {
    "trip": (
        *_numbered("trip", "journey", "run"),
        *(
            "service",
            "serviceno",
            "servicenumber",
            *TRAIN_HEADINGS,
            "serviceid",
            "车次",
            "zug",
            "fahrt",
            "course",
        ),
    ),
    "station": (*STATION_HEADINGS, "stop", "stopid", "stationid", "stationcode", "stopcode"),
    "arrival": (*_timed("arrival", "arr", "arrive", "arrives"), "到达", "到达时间", "到站时间", "ankunft"),
    "departure": (
        *_timed("departure", "dep", "depart", "departs"),
        "出发",
        "出发时间",
        "发车时间",
        "abfahrt",
    ),
    "time": ("scheduledtime", "stoptime", "timeofday", "时间", "时刻", "zeit", "heure"),
    "event": ("arrdep", "arrivaldeparture"),
    "station order": ("stationseq", "stationsequence", "stationindex", "stationno", "stationnumber"),
    "sequence": (
        "stopsequence",
        "stopseq",
        "seq",
        "stoporder",
        "order",
        "stopno",
        "stopnumber",
        "stop",
        "站序",
    ),
    "direction": ("directionid", "dir", "方向", "richtung"),
    "block": (*_numbered("chain", "block", "diagram", "vehicle", "unit", "set", "rake"), *TRAIN_HEADINGS),
    "distance": ("shapedisttraveled", "dist"),
    "pickup type": (),
    "drop off type": (),
    "day": ("days", "date", "servicedate", "daytype", "calendar", "serviceid"),
    **SITE_HEADINGS,
}
_MEANINGS = {
    "trip": "Trip",
    "station": "Station",
    "arrival": "Arrival",
    "departure": "Departure",
    "time": "Time",
    "event": "Arrival or departure mark",
    "sequence": "Order in the trip",
    "station order": "Order along the line",
    "direction": "Direction",
    "block": "Block or train",
    "day": "Day or calendar",
    "km": "Station's km",
    "distance": "Distance in the trip",
    "lat": "Latitude",
    "lon": "Longitude",
    "pickup type": "GTFS pickup type",
    "drop off type": "GTFS drop-off type",
}
_EVERY_DAY = "all"
_MAX_COLUMNS = 200  # a wider table is a grid
_TIME = re.compile(r"\d:\d\d")
_NOT_KM = re.compile(r"[(\[](m|metres|meters|mi|miles)[)\]]", re.IGNORECASE)


@dataclass(frozen=True)
class LongTable:
    """`places` has each known column's place, and `rows` all that follow the header."""

    sheet: Sheet
    header: Row
    places: dict[str, int]
    rows: Sequence[Row]
    prefix: str = ""

    def key(self, place: int) -> str:
        return self.prefix + column_letters(place)

    @property
    def lacking(self) -> list[str]:
        untimed = [] if self.places.keys() & TIME_COLUMNS else ["time"]
        return [*(column for column in ("trip", "station") if column not in self.places), *untimed]

    def heading(self, column: str) -> str:
        """As `key_of` gives it, or empty if there is no such column."""
        return key_of(self.header.at(self.places[column])) if column in self.places else ""


def long_table(sheet: Sheet) -> LongTable | None:
    """The table under the first header that names a time, and a trip or a station."""
    for at, row in enumerate(sheet.rows[:TITLE_ROWS]):
        places = _places(row) if len(row.cells) <= _MAX_COLUMNS else {}
        named = {"trip", "station"} & places.keys()
        times = [key_of(row.at(places[column])) for column in TIME_COLUMNS if column in places]
        if not (named and times):
            continue
        keys = [key_of(cell) for cell in row.cells]
        twice = [column for column, place in places.items() if keys.count(keys[place]) > 1]
        above = sheet.rows[at - 1] if at else Row(0, [])
        # A printed grid has such headings too: over and over, or under its trains or stations.
        if len(named) == 1 and (twice or any(above.at(places[key]) for key in TIME_COLUMNS if key in places)):
            continue
        if twice:
            heading = text_of(row.at(places[twice[0]]))
            raise InputError(f'{sheet.source}: row {row.number}: the column "{heading}" is there twice')
        rows = sheet.rows[at + 1 :]
        # Under the heading Stop, 1 and 2 count a trip's calls.
        if (
            "station" in places
            and keys[places["station"]] == "stop"
            and _counts_from_one(rows, places["station"])
        ):
            del places["station"]
        return LongTable(sheet, row, places, rows)
    return None


def likely_table(sheet: Sheet) -> LongTable | None:
    """By its headings, and by its cells where those do not say enough."""
    named = long_table(sheet)
    table = named or any_table(sheet)
    if table.lacking and len(table.header.cells) <= _MAX_COLUMNS:
        table = replace(table, places=guessed_places(table.rows, len(table.header.cells), table.places))
    return table if named or not table.lacking else None


def any_table(sheet: Sheet) -> LongTable:
    """Under the first row with a heading for each of a trip, a station and a time."""
    filled = (
        at for at, row in enumerate(sheet.rows[:TITLE_ROWS]) if len(row.cells) - row.cells.count("") > 2
    )
    at = next(filled, 0)
    header = sheet.rows[at]
    # A row with times in it is a call, and must not be lost as a header.
    if any(_TIME.search(text_of(cell)) for cell in header.cells):
        return LongTable(sheet, Row(header.number, [""] * len(header.cells)), {}, sheet.rows[at:])
    return LongTable(sheet, header, _places(header), sheet.rows[at + 1 :])


def with_choices(table: LongTable, prefix: str) -> LongTable:
    """Show the table, and put each column's meaning to the account. A choice displaces a guess."""
    table = replace(table, prefix=prefix)
    sheet, choices = table.sheet, table.sheet.account.choices
    shown = Table(sheet, table.header, [], list(table.rows), prefix=prefix)
    shown.show()
    width = min(max(len(row.cells) for row in (table.header, *table.rows)), _MAX_COLUMNS)
    taken = {choices.get(table.key(at)) for at in range(width)}
    guesses = {at: column for column, at in table.places.items() if column not in taken}
    places: dict[str, int] = {}
    options = {**_MEANINGS, LEAVE_OUT: "Leave it out"}
    for at in range(width):
        question = f"What is {shown.column_title(at)}?"
        meaning = sheet.account.decide(table.key(at), question, options, guesses.get(at, LEAVE_OUT))
        if meaning != LEAVE_OUT and places.setdefault(meaning, at) != at:
            raise InputError(f"{sheet.source}: two columns are read as {quoted(_MEANINGS[meaning])}")
    return replace(table, places=places)


def rows_of_one_day(table: LongTable, rows: Sequence[Row], findings: Findings) -> Sequence[Row]:
    """The trips of a weekday and of a Sunday would make one day with too many trains."""
    account = table.sheet.account
    for at, heading in enumerate(table.header.cells):
        is_day = at == table.places.get("day")
        if not is_day and (at in table.places.values() or table.key(at) in account.choices):
            continue
        counts = Counter(text for row in rows if (text := text_of(row.at(at))))
        if len(counts) < 2 or not (is_day or (len(counts) < 8 and all(map(days_named, counts)))):
            continue
        key = f"{table.key(at)}.day"
        doubt = (
            f'The column "{text_of(heading)}" names several days or calendars: '
            f"{some(list(map(quoted, sorted(counts))), 4)}."
        )
        options = {each: each for each in sorted(counts)} | {_EVERY_DAY: "All: they run on the same day"}
        day = account.decide(key, "Which day is to be imported?", options, counts.most_common(1)[0][0], doubt)
        account.refuse_doubts(table.sheet.file)
        if day != _EVERY_DAY:
            rows = _rows_of(day, at, rows)
            for other in sorted(counts.keys() - {day}):
                findings.pass_over(table.sheet, f"the rows of {quoted(other)}", why="another day")
    return rows


def pass_over_columns(table: LongTable, rows: Sequence[Row], findings: Findings) -> None:
    for at in range(max(len(row.cells) for row in rows)):
        if at not in table.places.values() and any(row.at(at) != "" for row in rows):
            part = f"column {quoted(text_of(table.header.at(at)) or str(at + 1))}"
            findings.pass_over(table.sheet, part, why="not needed here", key=table.key(at))


def _rows_of(day: str, at: int, rows: Sequence[Row]) -> list[Row]:
    """A row that names no day has that of the row above."""
    kept, named = [], ""
    for row in rows:
        named = text_of(row.at(at)) or named
        if named in (day, ""):
            kept.append(row)
    return kept


def _counts_from_one(rows: Sequence[Row], at: int) -> bool:
    return [text_of(row.at(at)) for row in rows[:2]] == ["1", "2"]


def _places(row: Row) -> dict[str, int]:
    places: dict[str, int] = {}
    left = Row(row.number, list(row.cells))
    for column, others in _HEADINGS.items():
        if column in (names := column_names(left, {column: others})):
            at = places[column] = names.index(column)
            left.cells[at] = ""
    if "km" in places and _NOT_KM.search(text_of(row.at(places["km"]))):
        places["distance"] = places.pop("km")
    elif "km" not in places and "distance" in places and "km" in key_of(row.at(places["distance"])):
        places["km"] = places.pop("distance")
    return places
