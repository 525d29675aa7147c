"""The row of headline figures above every screen."""

from collections.abc import Callable
from typing import NamedTuple

import dash_mantine_components as dmc
from dash import Dash, Output, html
from dash.development.base_component import Component

from dashboard.components.views import View
from dashboard.reporting.solved import Solved
from dashboard.reporting.wording import NO_FIGURE, seconds, trains
from dashboard.state.result import Result

VIEW = View("headlines")

# The large figure and the note under it, from the short-turn plan and the full-length one if there is one.
Reading = Callable[[Solved, Solved | None], tuple[str, str]]


class Headline(NamedTuple):
    name: str
    label: str
    meaning: str
    read: Reading


def _beside_full_length(figure: Callable[[Solved], str]) -> Reading:
    return lambda short, full: (figure(short), f"Full-length: {figure(full) if full else 'no plan'}")


def _saving(short: Solved, full: Solved | None) -> tuple[str, str]:
    if full is None:
        return NO_FIGURE, "No full-length plan to compare"
    saved = full.measures.fleet - short.measures.fleet
    if saved == 0:
        return "0%", "Same fleet as full-length"
    share = f"{saved / full.measures.fleet:.1%}".replace("-", "−")
    return share, f"{abs(saved):,} {'fewer' if saved > 0 else 'more'} than full-length"


def _services(short: Solved, _full: Solved | None) -> tuple[str, str]:
    return f"{len(short.plan.services):,}", f"{short.measures.short_services:,} of them short"


HEADLINES = (
    Headline(
        "fleet",
        "Fleet",
        "The trains that the line must own to run the short-turn plan.",
        _beside_full_length(lambda solved: trains(solved.measures.fleet)),
    ),
    Headline("saving", "Fleet saving", "Against running every service from end to end.", _saving),
    Headline(
        "pull-outs",
        "Pull-outs",
        "How often a train leaves a depot. One that rests between two peaks counts twice.",
        _beside_full_length(lambda solved: f"{solved.measures.pull_outs:,}"),
    ),
    Headline(
        "deviation",
        "Headway deviation",
        "How far the gaps between trains are from their targets, summed over both areas and directions.",
        _beside_full_length(lambda solved: seconds(solved.measures.deviation)),
    ),
    Headline("services", "Services", "Trips in both directions. Short ones run only in the zone.", _services),
)


def layout() -> Component:
    return VIEW.frame(*map(_card, HEADLINES))


def register(app: Dash) -> None:
    outputs = [Output(f"{each.name}-{part}", "children") for each in HEADLINES for part in ("figure", "note")]
    VIEW.connect(app, _draw, outputs)


def _card(headline: Headline) -> Component:
    label = html.Span(headline.label, className="explained", tabIndex=0)
    return html.Div(
        [
            dmc.Tooltip(label, label=headline.meaning),
            html.Div(NO_FIGURE, id=f"{headline.name}-figure", className="headline-figure"),
            html.Div(id=f"{headline.name}-note", className="headline-note"),
        ],
        className="card headline",
    )


def _draw(result: Result) -> list[str]:
    short, full = result.feasible.get("short-turn"), result.feasible.get("full-length")
    if short is None:
        return [NO_FIGURE, "No short-turn plan"] * len(HEADLINES)
    return [text for headline in HEADLINES for text in headline.read(short, full)]
