"""Write a demand as rows of trips, which read back as the same demand."""

import csv
import io
from collections.abc import Iterator, Sequence

from model.core.clock import clock
from model.formats.demand.reading import ESTIMATE
from model.formats.tables.cells import Cell
from model.passengers.demand import Demand
from model.validation.errors import InputError

TRIP_COLUMNS = ("start", "end", "origin", "destination", "passengers")
MAX_TRIP_ROWS = 300_000  # beyond this, a workbook could not be opened again


def titles(demand: Demand) -> list[str]:
    """What stands above the header, so that an estimate is still one when it is read."""
    return [f"{ESTIMATE} {demand.label}"] if demand.estimated else []


def trip_rows(demand: Demand, stations: Sequence[str]) -> Iterator[list[Cell]]:
    filled = demand.trips.nonzero()
    if len(filled[0]) > MAX_TRIP_ROWS:
        raise InputError(f"the demand needs {len(filled[0]):,} rows, and a workbook takes {MAX_TRIP_ROWS:,}")
    times = [[clock(start), clock(end)] for start, end in demand.bands.tolist()]
    for band, origin, destination, passengers in zip(*filled, demand.trips[filled].tolist(), strict=True):
        yield [*times[band], stations[origin], stations[destination], passengers]


def demand_csv(demand: Demand, stations: Sequence[str]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerows([title] for title in titles(demand))
    writer.writerow(TRIP_COLUMNS)
    writer.writerows(trip_rows(demand, stations))
    return text.getvalue().encode()
