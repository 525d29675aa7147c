"""The stations of a track as a scenario file lists them, with their distances, positions and times."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from model.core.fields import DIRECTIONS
from model.formats.importing.distances import measured_posts, stated_posts, station_points
from model.formats.importing.layout import Layout
from model.formats.importing.running_times import line_times
from model.formats.importing.source_day import Notes, Site
from model.formats.importing.trip_groups import TripGroup


def station_rows(
    layout: Layout, groups: Sequence[TripGroup], sites: Mapping[str, Site], notes: Notes
) -> list[dict[str, Any]]:
    """A row for each of `layout.names`. Every trip must run one way on the layout, and call nowhere else."""
    runs, dwells = line_times(layout, groups, notes)
    points = station_points(groups, sites, notes)
    posts = stated_posts(layout, sites, notes) or measured_posts(
        layout, groups, points, np.mean(list(runs.values()), axis=0), notes
    )
    return [
        {
            "name": name,
            "km": posts[at] if posts else None,
            "run": {way: runs[way][at - 1] for way in DIRECTIONS} if at else None,
            "dwell": {way: dwells[way][at] for way in DIRECTIONS},
            **dict(zip(("lat", "lon"), points.get(name, ()), strict=False)),
        }
        for at, name in enumerate(layout.names)
    ]
