"""The train graph's services, coloured section by section by how full they are."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from dashboard.reporting.figures import theme
from dashboard.reporting.figures.train_paths import Course
from model.core.arrays import Floats
from model.core.track import Track
from model.passengers.loads import Loads

# The highest load factor of each class, its name and its colour.
CLASSES = (
    (0.4, "Up to 0.4", "#a9c6dc"),
    (0.7, "0.4–0.7", theme.BLUE),
    (1.0, "0.7–1", theme.ORANGE),
    (np.inf, "Above 1", "#b3123c"),
)


def load_lines(track: Track, courses: Sequence[Course], loads: Loads) -> Iterator[tuple[str, str, Floats]]:
    """Each class's name and colour, and the (time, level) points of its sections with gaps between them."""
    services = [service.id for course in courses for service in course.group.services]
    leaving = _load_factors(services, track.names, loads)
    pieces, factors = [np.empty((0, 4, 2))], [np.empty(0)]
    for course in courses:
        stations, count = course.group.stretch.stations, len(course.times)
        own, leaving = leaving[:count, stations[:-1]], leaving[count:]
        # A train that passes a station keeps the load with which it left the one before.
        factors.append(pd.DataFrame(own).ffill(axis=1).fillna(0).to_numpy().ravel())
        pieces.append(_sections(course))
    sections = np.concatenate(pieces)
    classes = np.searchsorted([top for top, _, _ in CLASSES], np.concatenate(factors).round(6))
    for number, (_, name, colour) in enumerate(CLASSES):
        yield name, colour, sections[classes == number].reshape(-1, 2)


def _load_factors(services: Sequence[str], stations: Sequence[str], loads: Loads) -> Floats:
    """Service by station, as it leaves. NaN where it does not call."""
    table = loads.table
    rows = pd.Index(services).get_indexer(pd.Index(table["service"]))
    columns = pd.Index(stations).get_indexer(pd.Index(table["station"]))
    factors = np.full((len(services), len(stations)), np.nan)
    factors[rows[rows >= 0], columns[rows >= 0]] = table["load_factor"].to_numpy()[rows >= 0]
    return factors


def _sections(course: Course) -> Floats:
    """Each runs from a departure, through the next arrival, to the end of that stop, and then has a gap."""
    arrivals = np.flatnonzero(np.diff(course.columns)) + 1
    lasts = np.append(arrivals[1:] - 1, arrivals[-1])
    corners = np.stack([arrivals - 1, arrivals, lasts - np.isin(lasts, course.breaks)], axis=1)
    points = np.full((len(course.times), len(corners), 4, 2), np.nan)
    points[:, :, :3, 0] = course.times[:, corners]
    points[:, :, :3, 1] = np.take(course.levels, corners)
    return points.reshape(-1, 4, 2)


def load_key(*, estimated: bool) -> list[str]:
    swatches = [f'<span style="color:{colour}">■</span> {name}' for _, name, colour in CLASSES]
    return ["Load factor (estimated demand):" if estimated else "Load factor:", *swatches]
