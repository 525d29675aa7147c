"""The advice in a sentence, and its options as a table in which each is a bar along the line."""

from collections.abc import Iterator

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from dashboard.reporting.advice_wording import TURN_BACK_KEY, savings, turn_back_table
from dashboard.reporting.wording import NO_FIGURE, trains, zone_name
from model.advice import Advice, Option
from model.core.clock import duration
from model.core.track import Track
from model.validation.phrases import listed

# The type in the id of each option's button.
ADOPT = "adopt-option"
TITLES = ("Fleet", "Train-km", "Mean wait", "Peak load")


def verdict(advice: Advice) -> str:
    """The best option beside full-length operation. The advice's notes say why a target is missed."""
    best = advice.options[0]
    action = f"turn trains at {listed(best.turning_stations)}"
    if best.short_turn:
        action = f"turn between {' and '.join(best.short_turn)}"
    elif not best.short_patterns:
        action = "run every train full-length"
    action += " in a designed timetable" * best.is_designed
    lead = "Best:" if best.meets_target else "Best, though over the target load:"
    sentence = f"{lead} {action}, with {trains(best.fleet)} and a mean wait of {duration(best.mean_wait)}."
    return f"{sentence} {savings(advice)}".strip()


def table(track: Track, advice: Advice) -> Component:
    order = [track.names[at] for at in track.travel_order("up")]
    ends = html.Div([html.Span(order[0]), html.Span(order[-1])], className="line-ends")
    head = [
        html.Th("Rank", scope="col"),
        html.Th(ends, scope="col"),
        *(html.Th(title, scope="col") for title in TITLES),
        html.Th(f"Target: {advice.target_load_factor:.2f}", scope="col"),
        html.Td(),
    ]
    rows = [_row(order, rank, option) for rank, option in enumerate(advice.options, start=1)]
    return html.Table([html.Thead(html.Tr(head)), html.Tbody(rows)], className="figures options")


def _row(order: list[str], rank: int, option: Option) -> Component:
    adopt = dmc.Button(
        "Adopt",
        id={"type": ADOPT, "rank": rank},
        size="compact-xs",
        variant="filled" if rank == 1 else "light",
        w=62,
        attributes={"root": {"aria-describedby": f"option-{rank}"}},
    )
    return html.Tr(
        [
            html.Td(rank),
            html.Th([*_name(option), *_bars(order, option)], scope="row", id=f"option-{rank}"),
            html.Td(html.B(option.fleet)),
            html.Td(NO_FIGURE if option.train_km is None else f"{option.train_km:,.0f}"),
            html.Td(duration(option.mean_wait)),
            html.Td(f"{option.peak_load_factor:.2f}"),
            html.Td("✓ Met") if option.meets_target else html.Td("✕ Missed", className="missed"),
            html.Td(adopt),
        ]
    )


def _name(option: Option) -> list[str | Component]:
    several = len(option.short_patterns) > 1
    name = f"Turn at {listed(option.turning_stations)}" if several else zone_name(option.short_turn)
    return [name, *[html.Span("designed", className="designed")] * option.is_designed]


def _bars(order: list[str], option: Option) -> Iterator[Component]:
    """For each short pattern, the line with its stations evenly spaced, and thick where the pattern runs."""
    sections = len(order) - 1
    for ends in option.short_patterns or [(order[0], order[-1])]:
        first, last = sorted(map(order.index, ends))
        place = {"left": f"{first / sections:.2%}", "width": f"{(last - first) / sections:.2%}"}
        bar = html.Div(style=place)
        yield html.Div(bar, className="zone-bar", style={"--sections": str(sections)}, title=zone_name(ends))


def turn_backs(advice: Advice) -> list[Component]:
    headings, rows = turn_back_table(advice)
    head = html.Thead(html.Tr([html.Th(title, scope="col") for title in headings]))
    body = html.Tbody([html.Tr([html.Th(name, scope="row"), *map(html.Td, rest)]) for name, *rest in rows])
    found = [
        html.P(TURN_BACK_KEY, className="hint"),
        html.Table([head, body], className="figures turn-backs"),
    ]
    nothing = [html.P("None was found that would save trains or running.", className="hint")]
    return [html.H3("What a new turn-back would be worth"), *(found if rows else nothing)]
