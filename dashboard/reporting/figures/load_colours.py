"""The train graph's services, coloured section by section by how full they are."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from dashboard.reporting.figures import theme, train_paths
from model.core.line import Line
from model.passengers.loads import Loads

# The highest load factor of each class, its name and its colour.
CLASSES = (
    (0.4, "Up to 0.4", "#a9c6dc"),
    (0.7, "0.4–0.7", theme.BLUE),
    (1.0, "0.7–1", theme.ORANGE),
    (np.inf, "Above 1", "#b3123c"),
)


def load_lines(line: Line, loads: Loads) -> Iterator[tuple[str, str, NDArray[np.float64]]]:
    """Each class's name and colour, and the (time, level) points of its sections with gaps between them."""
    pieces, factors = [], []
    for flow in loads.flows:
        trains = flow.trains
        for short in (False, True):
            course = train_paths.course(line, trains.direction, short=short)
            first, last = trains.route.ends(short=short)
            running = trains.short == short
            # A section runs from a departure, through the next arrival, to the end of that stop.
            corners = np.minimum(2 * np.arange(last - first)[:, None] + [0, 1, 2], len(course.times) - 1)
            points = np.full((running.sum(), last - first, 4, 2), np.nan)
            points[:, :, :3, 0] = trains.line_times[running, None, None] + np.take(course.times, corners)
            points[:, :, :3, 1] = np.take(course.levels, corners)
            pieces.append(points.reshape(-1, 4, 2))
            factors.append(flow.on_board[running, first:last].ravel() / loads.capacity)
    sections = np.concatenate(pieces)
    classes = np.searchsorted([top for top, _, _ in CLASSES], np.concatenate(factors).round(6))
    for number, (_, name, colour) in enumerate(CLASSES):
        yield name, colour, sections[classes == number].reshape(-1, 2)


def load_key(*, estimated: bool) -> list[str]:
    swatches = [f'<span style="color:{colour}">■</span> {name}' for _, name, colour in CLASSES]
    return ["Load factor (estimated demand):" if estimated else "Load factor:", *swatches]
