"""The timetable as columns and rows for a grid: a row for each service, a column for each station."""

from collections.abc import Iterator
from itertools import pairwise

from dashboard.reporting.figures import theme
from dashboard.reporting.figures.service_kinds import kind_of
from dashboard.reporting.figures.theme import Spec
from model.core.clock import clock
from model.core.plan import Plan, Service
from model.core.scenario import Scenario
from model.core.timetable import ServiceGroup, service_groups
from model.evaluate.measure import chains
from model.evaluate.roster import train_numbers

# Beside its name, a heading holds the marks for sorting and filtering.
_HEADING_ROOM = 62
_WIDEST_COLUMN = 250
PASSES = "passes"
_NUMBER = {"filter": "agNumberColumnFilter"}


def timetable_columns(scenario: Scenario) -> list[Spec]:
    """The main path's stations, and then each branch's."""
    track = scenario.track
    terminal = max(track.terminals, key=theme.text_width)
    return [
        _column("service", "Service") | {"pinned": "left"},
        _column("train", "Train") | _NUMBER,
        _column("chain", "Chain") | _NUMBER,
        _column("kind", "Type", "Full-length"),
        _column("origin", "From", terminal),
        _column("departs", "Departs") | {"initialSort": "asc"},
        _column("destination", "To", terminal),
        _column("arrives", "Arrives"),
        _column("next", "Then", "To the depot"),
        *(_column(f"stop{at}", name, "00:00:00") for at, name in enumerate(track.names)),
    ]


def timetable_rows(scenario: Scenario, plan: Plan) -> list[Spec]:
    """Times are text that sorts in order. `start` and `end` are in seconds, for the time range."""
    trains = train_numbers(scenario, plan)
    following = {one.id: then.id for services in chains(plan).values() for one, then in pairwise(services)}
    rows = []
    for group in service_groups(scenario, plan.services):
        kind = kind_of(scenario.track, group).name
        for service, stops in zip(group.services, _stops(group), strict=True):
            onward = {"train": trains[service.id], "next": following.get(service.id, "To the depot")}
            rows.append(_trip(service) | {"kind": kind} | onward | stops)
    # Rows that tie in a sort keep this order, so a train reads in time order.
    return sorted(rows, key=lambda row: row["start"])


def _column(field: str, heading: str, widest: str = "") -> Spec:
    width = max(1.1 * theme.text_width(heading) + _HEADING_ROOM, 1.15 * theme.text_width(widest) + 24)
    return {"field": field, "headerName": heading, "initialWidth": round(min(width, _WIDEST_COLUMN))}


def _stops(group: ServiceGroup) -> Iterator[dict[str, str]]:
    """For each service, by column: when it leaves each station, or reaches its last, or that it passes."""
    fields, calls = [f"stop{station}" for station in group.stretch.stations], group.stops.tolist()
    for service, times in zip(group.services, group.departures[:, :-1].tolist(), strict=True):
        cells = zip(fields, calls, [*times, service.arrival], strict=True)
        yield {field: _time(time) if called else PASSES for field, called, time in cells}


def _trip(service: Service) -> Spec:
    return {
        "service": service.id,
        "chain": service.chain,
        "origin": service.origin,
        "destination": service.destination,
        "departs": _time(service.departure),
        "arrives": _time(service.arrival),
        "start": service.departure,
        "end": service.arrival,
    }


def _time(seconds: int) -> str:
    return clock(seconds, always_seconds=True)
