"""Where the stations are, from the km, lat and lon columns of any table."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial

from model.formats.importing.source_day import Site
from model.formats.stop_times.findings import Findings, Spot
from model.formats.stop_times.words import is_no_call
from model.formats.tables.cells import Cell, decimal_mark, number, text_of
from model.formats.tables.table import Headings, Sheet

SITE_HEADINGS: Headings = {
    "km": ("chainage", "kmpost", "kilometre", "kilometer", "distancekm"),
    "lat": ("latitude", "stoplat"),
    "lon": ("longitude", "lng", "long", "stoplon"),
}
STATION_HEADINGS = ("stationname", "stopname", "location", "站名", "车站", "bahnhof", "haltestelle", "gare")

#: A station, and a cell that says something of it.
Entry = tuple[str, Cell, Spot]


def decimals(cells: Iterable[Cell]) -> Callable[[Cell], float]:
    """Reads these cells as numbers. None runs into thousands, so a lone mark is a decimal one."""
    distinct = set(cells)
    lone = "," if any("," in str(cell) for cell in distinct) else "."
    return cache(partial(number, mark=decimal_mark(distinct) or lone))


def add_sites(key: str, entries: Sequence[Entry], sheet: Sheet, findings: Findings) -> bool:
    """Give stations their `key` of `Site`. False, and nothing is given, if a station would have two."""
    read = decimals(cell for _, cell, _ in entries)
    values = {
        name: value for name, site in findings.sites.items() if (value := getattr(site, key)) is not None
    }
    for station, cell, spot in entries:
        try:
            if not is_no_call(cell) and values.setdefault(station, read(cell)) != read(cell):
                return False
        except ValueError as error:
            findings.fault(sheet, spot, str(error))
    for station, value in values.items():
        findings.sites[station] = findings.sites.get(station, Site())._replace(**{key: value})
    return True


def read_station_sheet(sheet: Sheet, findings: Findings) -> bool:
    """Whether this is a table of stations and where they are. If so, it is read."""
    table = sheet.table({"station": (*STATION_HEADINGS, "name", "stop"), **SITE_HEADINGS}, "station")
    if table is None or not SITE_HEADINGS.keys() & table.columns:
        return False
    names = table.columns.index("station")
    for at, (key, heading) in enumerate(zip(table.columns, table.header.cells, strict=True)):
        entries = [(text_of(row.at(names)), row.at(at), Spot(row.number, at)) for row in table.body]
        used = key in SITE_HEADINGS and add_sites(key, [each for each in entries if each[0]], sheet, findings)
        if not used and at != names and heading != "":
            findings.pass_over(sheet, f'column "{text_of(heading)}"')
    return True
