"""The row of headline figures above every screen."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import dash_mantine_components as dmc
from dash import Dash, Output, html
from dash.development.base_component import Component

from dashboard.components.views import View, texts
from dashboard.reporting.comparing.side import Side
from dashboard.reporting.solved import Solved
from dashboard.reporting.wording import BASELINE_NAMES, NO_FIGURE, seconds, trains
from dashboard.state.result import Result
from model.core.clock import duration
from model.validation.errors import TurnbackError

VIEW = View("headlines", leads=True)


class Beside(NamedTuple):
    """The full-length plan, if there is one, and the named timetables that are not on show."""

    full: Side | None
    named: Mapping[str, Solved]


# The large figure and the note under it, from the timetable on show and those beside it.
Reading = Callable[[Solved, Beside], tuple[str, str]]


class Headline(NamedTuple):
    """How it reads for a plan that was searched for, today's timetable and an edited one. None hides it."""

    name: str
    label: str
    meaning: str
    planned: Reading | None
    today: Reading | None
    edited: Reading | None = None


def _planned_fleet(short: Solved, beside: Beside) -> tuple[str, str]:
    return _fleet(short), _fleets_beside(beside) or f"{short.measures.train_hours:,.0f} train-hours"


def _named_fleet(solved: Solved, beside: Beside) -> tuple[str, str]:
    figure, note = _of_chains(_fleet, "By the timetable's own chains")(solved, beside)
    return figure, _fleets_beside(beside) or note


def _fleets_beside(beside: Beside) -> str:
    return " · ".join(
        f"{name}: {each.measures.fleet:,}{' est.' * each.plan.chains_inferred}"
        for name, each in beside.named.items()
    )


def _planned_pull_outs(short: Solved, beside: Beside) -> tuple[str, str]:
    full = beside.full
    return _pull_outs(short), f"Full-length: {_pull_outs(full.solved) if full else 'no plan'}"


def _saving(short: Solved, beside: Beside) -> tuple[str, str]:
    full = beside.full
    if not short.scenario.track.has_short_patterns:
        return "None", "No short pattern"
    if full is None:
        return NO_FIGURE, "No full-length plan to compare"
    saved = full.fleet - short.measures.fleet
    share = f"{saved / full.fleet:.1%}".replace("-", "−") if saved else "0%"
    return share, f"{BASELINE_NAMES[full.basis].brief if full.basis else 'Full-length'}: {full.fleet:,}"


def _worst_gap(short: Solved, _beside: Beside) -> tuple[str, str]:
    over = short.worst_gap_over_target
    figure = seconds(over) if over < 60 else duration(over)
    return figure, f"Deviation: {seconds(short.measures.deviation)}"


def _of_chains(figure: Callable[[Solved], str], note: str) -> Reading:
    return lambda today, _: (
        figure(today),
        "Estimate, from inferred chains" if today.plan.chains_inferred else note,
    )


def _fleet(solved: Solved) -> str:
    return trains(solved.measures.fleet)


def _pull_outs(solved: Solved) -> str:
    return f"{solved.measures.pull_outs:,}"


def _train_hours(today: Solved, _beside: Beside) -> tuple[str, str]:
    measures = today.measures
    distance = "" if measures.train_km is None else f", {measures.train_km:,.0f} km"
    estimate = " est." if today.plan.chains_inferred else ""
    return f"{measures.train_hours:,.0f}{estimate}", f"{measures.running_hours:,.0f} running{distance}"


def _services(solved: Solved, _beside: Beside) -> tuple[str, str]:
    measures = solved.measures
    note = f"{measures.short_services:,} of them short"
    if measures.empty_runs:
        note = f"{measures.short_services:,} short; {measures.empty_runs:,} more run empty"
    return f"{measures.services:,}", note


def _edited_fleet(solved: Solved, beside: Beside) -> tuple[str, str]:
    figure, note = _named_fleet(solved, beside)
    return figure, f"Estimate · {note}" if solved.plan.chains_inferred and beside.named else note


def _edited_pull_outs(solved: Solved, beside: Beside) -> tuple[str, str]:
    return _pull_outs(solved), " · ".join(
        f"{name}: {_pull_outs(each)}" for name, each in beside.named.items()
    )


def _edited_gap(solved: Solved, beside: Beside) -> tuple[str, str]:
    figure, note = _worst_gap(solved, beside)
    was = next((each.measures.deviation for each in beside.named.values()), solved.measures.deviation)
    change = solved.measures.deviation - was
    return figure, f"{note} ({change:+,})".replace("-", "−") if change else note


def _conflicts(solved: Solved, _beside: Beside) -> tuple[str, str]:
    locked = sum(each.locked for each in solved.plan.services)
    return f"{len(solved.violations) or 'None'}", f"{locked or 'No'} service{'s' * (locked != 1)} locked"


HEADLINES = (
    Headline(
        "fleet",
        "Fleet",
        "The trains that the line must own to run this timetable.",
        _planned_fleet,
        _named_fleet,
        _edited_fleet,
    ),
    Headline(
        "conflicts",
        "Conflicts",
        "Breaches of the operating rules, such as two trains too close or a turnaround too short.",
        None,
        None,
        _conflicts,
    ),
    Headline(
        "saving",
        "Saving on full-length",
        "Fewer trains than if every service ran from end to end. Like for like, that plan has the fewest "
        "trains that keep the zone as near its targets. Compare offers other footings.",
        _saving,
        None,
    ),
    Headline(
        "most-out",
        "Most out at once",
        "Trains out of the depots at one moment. A spare train in one depot is of no use at another, "
        "so the fleet can be larger.",
        None,
        _of_chains(lambda today: trains(today.measures.most_out_at_once), "Running or turning round"),
    ),
    Headline(
        "pull-outs",
        "Pull-outs",
        "How often a train leaves a depot. One that rests between two peaks counts twice.",
        _planned_pull_outs,
        _of_chains(_pull_outs, "One for each chain"),
        _edited_pull_outs,
    ),
    Headline(
        "deviation",
        "Worst gap over target",
        "No gap between trains is longer than its target by more than this. Deviation adds up how far "
        "every gap is from its target, longer or shorter.",
        _worst_gap,
        None,
        _edited_gap,
    ),
    Headline(
        "train-hours", "Train-hours", "From each pull-out to its pull-in, added up.", None, _train_hours
    ),
    Headline(
        "services",
        "Services",
        "Trips in both directions. Short ones do not run from end to end.",
        _services,
        _services,
        _services,
    ),
)


def layout() -> Component:
    awaited = {f"{each.name}-figure": NO_FIGURE for each in HEADLINES if each.planned}
    return VIEW.frame(*map(_card, HEADLINES), texts("headline-texts", awaited))


def register(app: Dash) -> None:
    ids = [f"{each.name}-{part}" for each in HEADLINES for part in ("figure", "note")]
    VIEW.connect(
        app, lambda result: [dict(zip(ids, _texts(result), strict=True))], [Output("headline-texts", "texts")]
    )


def _card(headline: Headline) -> Component:
    """A style sheet hides the card whose figure is empty."""
    label = html.Span(headline.label, className="explained", tabIndex=0)
    return html.Div(
        [
            dmc.Tooltip(label, label=headline.meaning),
            html.Div(id=f"{headline.name}-figure", className="headline-figure"),
            html.Div(id=f"{headline.name}-note", className="headline-note"),
        ],
        className="card headline",
    )


def _texts(result: Result) -> list[str]:
    """Each headline's figure and note, in turn."""
    searched = result.is_searched
    readings = [
        each.planned if searched else each.edited if result.edit_log else each.today for each in HEADLINES
    ]
    try:
        lead = result.lead
        full = result.side("full-length") if "full-length" in result.feasible else None
    except TurnbackError:
        lacking = (NO_FIGURE, "No short-turn plan" if searched else "No timetable")
        return [text for read in readings for text in (lacking if read else ("", ""))]
    beside = Beside(full, result.beside)
    return [text for read in readings for text in (read(lead, beside) if read else ("", ""))]
