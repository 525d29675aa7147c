"""The advice in a sentence, and its options as a table in which each is a bar along the line."""

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from dashboard.reporting.wording import NO_FIGURE, saving, trains, zone_name
from model.advice import Advice, Option
from model.core.clock import duration
from model.core.line import Line

# The type in the id of each option's button.
ADOPT = "adopt-option"
TITLES = ("Fleet", "Train-km", "Mean wait", "Peak load")


def verdict(advice: Advice) -> str:
    """The best option beside full-length operation. The advice's notes say why a target is missed."""
    best = advice.options[0]
    action = (
        f"turn between {' and '.join(best.short_turn)}" if best.short_turn else "run every train full-length"
    )
    lead = "Best:" if best.meets_target else "Best, though over the target load:"
    sentence = f"{lead} {action}, with {trains(best.fleet)} and a mean wait of {duration(best.mean_wait)}."
    return f"{sentence} {saving(best.fleet, advice.baseline)}" if advice.baseline else sentence


def table(line: Line, advice: Advice) -> Component:
    ends = html.Div([html.Span(line.names[0]), html.Span(line.names[-1])], className="line-ends")
    head = [
        html.Th("Rank", scope="col"),
        html.Th(ends, scope="col"),
        *(html.Th(title, scope="col") for title in TITLES),
        html.Th(f"Target: {advice.target_load_factor:.2f}", scope="col"),
        html.Td(),
    ]
    rows = [_row(line, rank, option) for rank, option in enumerate(advice.options, start=1)]
    return html.Table([html.Thead(html.Tr(head)), html.Tbody(rows)], className="figures options")


def _row(line: Line, rank: int, option: Option) -> Component:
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
            html.Th([zone_name(option.short_turn), _bar(line, option)], scope="row", id=f"option-{rank}"),
            html.Td(html.B(option.fleet)),
            html.Td(NO_FIGURE if option.train_km is None else f"{option.train_km:,.0f}"),
            html.Td(duration(option.mean_wait)),
            html.Td(f"{option.peak_load_factor:.2f}"),
            html.Td("✓ Met") if option.meets_target else html.Td("✕ Missed", className="missed"),
            html.Td(adopt),
        ]
    )


def _bar(line: Line, option: Option) -> Component:
    """The line with its stations evenly spaced, and thick where every train runs."""
    sections = len(line.names) - 1
    first, last = option.scenario.line.zone if option.short_turn else (0, sections)
    place = {"left": f"{first / sections:.2%}", "width": f"{(last - first) / sections:.2%}"}
    return html.Div(html.Div(style=place), className="zone-bar", style={"--sections": str(sections)})
