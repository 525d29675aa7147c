"""The timetable as columns and rows for a grid: a row for each service, a column for each station."""

from itertools import pairwise

from dashboard.reporting.figures import theme
from dashboard.reporting.figures.theme import Spec
from model.core.clock import clock
from model.core.fields import DIRECTIONS, Direction
from model.core.line import Line
from model.core.plan import Plan
from model.core.running_order import Slot, running_order
from model.core.scenario import Scenario
from model.evaluate.measure import chains
from model.evaluate.roster import train_numbers

# Beside its name, a heading holds the marks for sorting and filtering.
_HEADING_ROOM = 62
_WIDEST_COLUMN = 250
_NUMBER = {"filter": "agNumberColumnFilter"}


def timetable_columns(line: Line) -> list[Spec]:
    terminal = max(line.terminals, key=theme.text_width)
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
        *(_column(f"stop{at}", name, "00:00:00") for at, name in enumerate(line.names)),
    ]


def timetable_rows(scenario: Scenario, plan: Plan) -> list[Spec]:
    """Times are text that sorts in order. `start` and `end` are in seconds, for the time range."""
    line = scenario.line
    trains = train_numbers(scenario, plan)
    following = {one.id: then.id for services in chains(plan).values() for one, then in pairwise(services)}
    rows = []
    for direction in DIRECTIONS:
        calls = {short: _calls(line, direction, short=short) for short in (False, True)}
        for slot in running_order(line, plan.services, direction):
            name = slot.service.id
            onward = {"train": trains[name], "next": following.get(name, "To the depot")}
            stops = {field: _time(slot.line_time + after) for field, after in calls[slot.short].items()}
            rows.append(_trip(slot) | onward | stops)
    # Rows that tie in a sort keep this order, so a train reads in time order.
    return sorted(rows, key=lambda row: row["start"])


def _column(field: str, heading: str, widest: str = "") -> Spec:
    width = max(1.1 * theme.text_width(heading) + _HEADING_ROOM, 1.15 * theme.text_width(widest) + 24)
    return {"field": field, "headerName": heading, "initialWidth": round(min(width, _WIDEST_COLUMN))}


def _calls(line: Line, direction: Direction, *, short: bool) -> dict[str, int]:
    """By column, how long after its line time a service leaves each station, or reaches its last."""
    route = line.route(direction)
    first, last = route.ends(short=short)
    return {
        f"stop{line.names.index(route.stations[at])}": (route.arrivals if at == last else route.departures)[
            at
        ]
        for at in range(first, last + 1)
    }


def _trip(slot: Slot) -> Spec:
    service = slot.service
    return {
        "service": service.id,
        "chain": service.chain,
        "kind": "Short" if slot.short else "Full-length",
        "origin": service.origin,
        "destination": service.destination,
        "departs": _time(service.departure),
        "arrives": _time(service.arrival),
        "start": service.departure,
        "end": service.arrival,
    }


def _time(seconds: int) -> str:
    return clock(seconds, always_seconds=True)
