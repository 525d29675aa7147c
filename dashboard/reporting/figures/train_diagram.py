"""The train diagram: a row for each train of the fleet, with its services, turnarounds and depot stays."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from plotly.graph_objects import Figure

from dashboard.reporting.figures import linked, theme
from dashboard.reporting.figures.linked import Mark
from dashboard.reporting.figures.theme import Spec
from dashboard.reporting.figures.train_sheet import (
    LABEL_HEIGHT,
    StationLabel,
    label_ticks,
    left_margin,
    thinned,
)
from model.core.clock import clock, duration
from model.core.line import Line
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.roster import RosteredTrain, Spell, roster

# How much of its row a bar fills, so that bars grow with a zoom.
FULL, SHORT, TURNING, STABLED = 0.84, 0.48, 0.16, 0.84
KEY = "A colour to each chain\u2003█ Full-length\u2003▬ Short\u2003— Turnaround\u2003Grey: in a depot"

NumberedSpell = tuple[int, Spell]


def train_diagram(scenario: Scenario, plan: Plan, *, height: int = 180) -> Figure:
    """Trains are grouped by the depot where they start the day, which labels the first of them."""
    trains, span = roster(scenario, plan), theme.day_span(scenario)
    rows = [(train.number, spell) for train in trains for spell in train.spells(*span)]
    labels = _train_labels(scenario.line, trains)
    layout = linked.aligned(scenario)
    down = max(1, height - layout["margin"]["t"] - layout["margin"]["b"])
    layout |= {
        "yaxis": _train_axis(thinned(labels, LABEL_HEIGHT * len(trains) / down), len(trains)),
        "annotations": [_key()],
        "hovermode": False,
        "showlegend": False,
    }
    meta = linked.marks_meta(scenario, plan, (_mark(*row, span) for row in rows))
    meta["labels"] = {"stations": [label._asdict() for label in labels], "height": LABEL_HEIGHT}
    return theme.figure(
        scenario, list(_bars(scenario.line, rows, linked.colours_of(scenario, plan))), layout, meta
    )


def _bars(line: Line, rows: Sequence[NumberedSpell], colours: Mapping[int, str]) -> Iterator[Spec]:
    """All bars of one colour share a trace, which a browser draws far faster."""
    corners: dict[str, list[tuple[float | None, float | None]]] = defaultdict(list)
    for number, spell in rows:
        half = _thickness(line, spell) / 2
        top, bottom = round(number - half, 2), round(number + half, 2)
        box = [(spell.start, top), (spell.end, top), (spell.end, bottom), (spell.start, bottom)]
        corners[colours[spell.service.chain] if spell.service else theme.GRID] += [*box, (None, None)]
    for colour, points in corners.items():
        times, levels = map(list, zip(*points, strict=True))
        yield {
            "type": "scatter",
            "x": times,
            "y": levels,
            "mode": "none",
            "fill": "toself",
            "fillcolor": colour,
        }


def _thickness(line: Line, spell: Spell) -> float:
    if spell.service is None:
        return STABLED
    if spell.activity == "turning":
        return TURNING
    return SHORT if {spell.service.origin, spell.service.destination} == set(line.zone_ends) else FULL


def _mark(number: int, spell: Spell, span: tuple[int, int]) -> Mark:
    points, service = [(spell.start, number), (spell.end, number)], spell.service
    since = "" if spell.start == span[0] else f"from {clock(spell.start)}"
    until = "" if spell.end == span[1] else f"until {clock(spell.end)}"
    hours = f"{since} {until}".strip().capitalize()
    if service is None:
        return Mark("link", points, [f"Train {number}", f"In the depot at {spell.place}", hours])
    title = f"Train {number} · chain {service.chain}"
    if spell.activity == "turning":
        turn = f"Turnaround of {duration(spell.end - spell.start)} at {spell.place}"
        return Mark("link", points, [title, turn, hours], service.chain, service.id)
    trip = f"{service.id}: {service.origin} to {service.destination}"
    return Mark("bar", points, [title, trip, hours], service.chain, service.id)


def _train_labels(line: Line, trains: Sequence[RosteredTrain]) -> list[StationLabel]:
    room = (left_margin(line) - theme.text_width(f" · Train {len(trains)}") - 12) / 1.1
    labels, named = [], set()
    for train in trains:
        first = train.depot not in named
        named.add(train.depot)
        depot = f"<b>{theme.escape(theme.shortened(train.depot, room))}</b> · " if first else ""
        labels.append(StationLabel(train.number, f"{depot}Train {train.number}", first))
    return labels


def _train_axis(labels: Sequence[StationLabel], fleet: int) -> Spec:
    return {
        "type": "linear",
        "autorange": "reversed",
        "autorangeoptions": {"minallowed": 0.3, "maxallowed": fleet + 0.7},
        **label_ticks(labels),
    }


def _key() -> Spec:
    corner = {"xref": "paper", "x": 0, "xanchor": "left", "yref": "paper", "y": 1, "yanchor": "bottom"}
    return corner | {"text": KEY, "yshift": 3, "showarrow": False, "font": {"size": 10.5}}
