"""The loads of one or more timetables, laid over each other at two stations."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from plotly.graph_objects import Figure

from dashboard.reporting.figures.load_chart import WIDTH, busier_direction, load_chart
from dashboard.reporting.solved import Solved
from model.core.clock import clock
from model.core.fields import DIRECTIONS, Direction
from model.passengers.headings import heading_from
from model.passengers.late_peak import late_peak
from model.passengers.stations_shown import stations_offered, stations_shown
from model.validation.errors import TurnbackError


class Leaving(NamedTuple):
    """Where a chart counts the passengers on board."""

    station: str
    direction: Direction


class Title(NamedTuple):
    """A real line's names are too long for one line, so its direction and area are a `detail` below.

    On a line with one zone, the detail says why trains are crowded if the peak service comes late.
    """

    text: str
    detail: str


class LoadOverlay:
    """The labelled timetables that have demand, at stations that they all have. The first of them leads.

    Raises a `TurnbackError` if none has demand, or if they are not of one line.
    """

    def __init__(self, plans: Mapping[str, Solved]) -> None:
        with_demand = {name: each for name, each in plans.items() if each.scenario.passengers.demand}
        self.plans = with_demand or dict(plans)
        self.lead = next(iter(self.plans.values()))
        self._estimated = any(each.demand.estimated for each in self.plans.values())
        self._left_out = [name for name in plans if name not in self.plans]
        if not (shared := shared_stations(*self.plans.values())):
            raise TurnbackError(
                "These timetables are for different lines, so their loads cannot be overlaid."
            )
        self.offered = stations_offered(self.lead.scenario, shared)

    def places(self, direction: Any = None, chosen: Sequence[Any] = (None, None)) -> list[Leaving]:
        """Each chart's station and direction: those chosen, where they are offered."""
        loads = self.lead.loads
        usual = stations_shown(self.lead.scenario, loads, self.offered)
        stations = (
            station if station in options else default
            for station, options, default in zip(chosen, self.offered, usual, strict=True)
        )
        return [
            Leaving(each, direction if direction in DIRECTIONS else busier_direction(loads, each))
            for each in stations
        ]

    def shortcut(self, places: Sequence[Leaving]) -> tuple[str, Sequence[str]] | None:
        """A label and two stations: the paper's or, while those are shown, the ones to go back to."""
        passengers = self.lead.scenario.passengers
        paper = passengers.paper_stations
        if not paper or any(name not in among for name, among in zip(paper, self.offered, strict=True)):
            return None
        if tuple(place.station for place in places) != paper:
            return "Paper's stations", paper
        label = "Usual stations" if passengers.stations_shown else "Busiest stations"
        return label, [place.station for place in self.places()]

    def chart(self, place: Leaving, width: int = WIDTH, selection: str | None = None) -> Figure:
        series = {name: each.loads for name, each in self.plans.items()}
        plans = [each.plan for each in self.plans.values()]
        return load_chart(
            self.lead.scenario,
            series,
            *place,
            estimated=self._estimated,
            plans=plans,
            width=width,
            selection=selection,
        )

    def title(self, place: Leaving) -> Title:
        scenario, (station, direction) = self.lead.scenario, place
        track = scenario.track
        at = track.index[station]
        heading = heading_from(track, at, direction)
        missing = [f"no demand for “{name}”" for name in self._left_out]
        if scenario.has_zone:
            first, last = scenario.line.zone
            text = f"Area {2 if first <= at <= last else 1}: leaving {station} {heading}"
            return Title(text, " · ".join([*self._crowding(place), *missing]))
        ahead = {number for number, section in enumerate(track.sections) if section.ends(direction)[0] == at}
        areas = [f"area {area.name}" for area in track.areas if not ahead.isdisjoint(area.sections)]
        return Title(f"Leaving {station}", " · ".join([heading, *missing, *areas]))

    def _crowding(self, place: Leaving) -> list[str]:
        if not (late := late_peak(self.lead.scenario, self.lead.loads, *place)):
            return []
        start, arrives, cure = (clock(time // 60 * 60) for time in late)
        return [f"Crowded: the {start} peak service arrives at {arrives}. Try starting it at {cure}."]


def shared_stations(*plans: Solved) -> set[str]:
    """Empty unless there are at least two, since lines that only cross have one in common."""
    shared = set.intersection(*(set(each.scenario.track.names) for each in plans))
    return shared if len(shared) > 1 else set()
