"""The columns of a table that has a row for each call."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from model.formats.stop_times.findings import Findings, quoted
from model.formats.stop_times.sites import SITE_HEADINGS, STATION_HEADINGS
from model.formats.stop_times.words import days_named
from model.formats.tables.cells import key_of, text_of
from model.formats.tables.table import TITLE_ROWS, Headings, Row, Sheet, column_names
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
_MAX_COLUMNS = 200  # a wider table is a grid
_NOT_KM = re.compile(r"[(\[](m|metres|meters|mi|miles)[)\]]", re.IGNORECASE)


@dataclass(frozen=True)
class LongTable:
    """`places` has each known column's place, and `rows` all that follow the header."""

    sheet: Sheet
    header: Row
    places: dict[str, int]
    rows: Sequence[Row]

    @property
    def lacking(self) -> list[str]:
        return [column for column in ("trip", "station") if column not in self.places]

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


def refuse_several_days(table: LongTable, rows: Sequence[Row]) -> None:
    """The trips of a weekday and of a Sunday would make one day with too many trains."""
    for at, heading in enumerate(table.header.cells):
        is_day = at == table.places.get("day")
        if is_day or at not in table.places.values():
            values = sorted({text_of(row.at(at)) for row in rows} - {""})
            if len(values) > 1 and (is_day or (len(values) < 8 and all(map(days_named, values)))):
                raise InputError(
                    f'{table.sheet.source}: the column "{text_of(heading)}" names several days or calendars: '
                    f"{some(list(map(quoted, values)), 4)}; keep one day's rows, or delete the column if all "
                    "run on the same day"
                )


def pass_over_columns(table: LongTable, rows: Sequence[Row], findings: Findings) -> None:
    for at in range(max(len(row.cells) for row in rows)):
        if at not in table.places.values() and any(row.at(at) != "" for row in rows):
            findings.pass_over(table.sheet, f"column {quoted(text_of(table.header.at(at)) or str(at + 1))}")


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
