"""The train diagram: a row for each train of the fleet, with its services, turnarounds and depot stays."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from plotly.graph_objects import Figure

from dashboard.reporting.figures import linked, theme
from dashboard.reporting.figures.chain_colours import colour_key, colours_of
from dashboard.reporting.figures.linked import Mark
from dashboard.reporting.figures.service_kinds import EMPTY, KINDS, SHORT, Kind, service_kinds
from dashboard.reporting.figures.station_labels import LABEL_HEIGHT, StationLabel, label_ticks, thinned
from dashboard.reporting.figures.theme import Spec
from dashboard.reporting.figures.train_sheet import left_margin
from model.core.clock import clock, duration
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.roster import RosteredTrain, Spell, roster

# How much of its row a bar fills, so that bars grow with a zoom.
FULL, TURNING, STABLED = 0.84, 0.16, 0.84
_THINNER = {SHORT: 0.48, EMPTY: 0.3}

NumberedSpell = tuple[int, Spell]


def train_diagram(scenario: Scenario, plan: Plan, *, height: int = 180) -> Figure:
    """Trains are grouped by the depot where they start the day, which labels the first of them."""
    trains, span = roster(scenario, plan), theme.day_span(scenario, plan)
    rows = [(train.number, spell) for train in trains for spell in train.spells(*span)]
    labels, kinds = _train_labels(scenario, trains), service_kinds(scenario, plan)
    layout = linked.aligned(scenario, plan)
    down = max(1, height - layout["margin"]["t"] - layout["margin"]["b"])
    layout |= {
        "yaxis": _train_axis(thinned(labels, LABEL_HEIGHT * len(trains) / down), len(trains)),
        "annotations": [_key(plan, set(kinds.values()))],
        "hovermode": False,
        "showlegend": False,
    }
    meta = linked.marks_meta(scenario, plan, (_mark(*row, span) for row in rows))
    meta["labels"] = {"stations": [label._asdict() for label in labels], "height": LABEL_HEIGHT}
    return theme.figure(scenario, list(_bars(rows, kinds, colours_of(scenario, plan))), layout, meta)


def _bars(
    rows: Sequence[NumberedSpell], kinds: Mapping[str, Kind], colours: Mapping[int, str]
) -> Iterator[Spec]:
    """All bars of one colour share a trace, which a browser draws far faster."""
    corners: dict[str, list[tuple[float | None, float | None]]] = defaultdict(list)
    for number, spell in rows:
        half = _thickness(spell, kinds) / 2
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


def _thickness(spell: Spell, kinds: Mapping[str, Kind]) -> float:
    if spell.service is None:
        return STABLED
    if spell.activity == "turning":
        return TURNING
    return _THINNER.get(kinds[spell.service.id], FULL)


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


def _train_labels(scenario: Scenario, trains: Sequence[RosteredTrain]) -> list[StationLabel]:
    room = (left_margin(scenario) - theme.text_width(f" · Train {len(trains)}") - 12) / 1.1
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


def _key(plan: Plan, kinds: set[Kind]) -> Spec:
    full = ", ".join(kind.name for kind in KINDS if kind in kinds and kind not in _THINNER)
    entries = [
        colour_key(plan),
        *[f"█ {full.capitalize()}"] * bool(full),
        *["▬ Short"] * (SHORT in kinds),
        *["━ Empty"] * (EMPTY in kinds),
        "— Turnaround",
        "Grey: in a depot",
    ]
    corner = {"xref": "paper", "x": 0, "xanchor": "left", "yref": "paper", "y": 1, "yanchor": "bottom"}
    return corner | {"text": "\u2003".join(entries), "yshift": 3, "showarrow": False, "font": {"size": 10.5}}
