"""Beside the load charts of a line with many areas: the fullest train in each area, for each timetable."""

from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from dashboard.reporting.solved import Solved
from dashboard.reporting.wording import NO_FIGURE

# With no more areas than charts, each has its own.
MAX_AREAS_CHARTED = 2


def table(plans: Mapping[str, Solved]) -> list[Component]:
    """Empty if the charts say it all. assets/js/plan/area-loads.js charts the area that is pressed."""
    areas = next(iter(plans.values())).scenario.track.areas
    if len(areas) <= MAX_AREAS_CHARTED:
        return []
    fullest = [_fullest(solved) for solved in plans.values()]
    rows = []
    for area in areas:
        found = [each.get(area.number) for each in fullest]
        station = next((each[1] for each in found if each), None)
        marks: dict[str, Any] = {"data-station": station, "disabled": station is None}
        name = html.Button(area.name, title=f"{area.name}: chart its fullest station", **marks)
        cells = [html.Td(f"{each[0]:.2f}" if each else NO_FIGURE) for each in found]
        rows.append(html.Tr([html.Th(name, scope="row"), *cells]))
    head = html.Tr([html.Th(name, scope="col") for name in ("Fullest train", *plans)])
    return [html.Table([html.Thead(head), html.Tbody(rows)])]


def _fullest(solved: Solved) -> dict[int, tuple[float, str]]:
    """By the area's number: its highest load factor, and the station that is left with it."""
    rows = solved.loads.table
    leaving = rows[rows["in_service"]]
    peaks = leaving.loc[leaving.groupby("area")["load_factor"].idxmax()]
    return dict(zip(peaks["area"], zip(peaks["load_factor"], peaks["station"], strict=True), strict=True))
