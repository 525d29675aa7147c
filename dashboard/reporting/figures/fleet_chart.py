"""Where the fleet is over the day: in service, or in each depot."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from operator import itemgetter

from plotly.graph_objects import Figure

from dashboard.reporting.figures import linked, theme
from dashboard.reporting.figures.linked import Mark
from dashboard.reporting.figures.theme import Spec
from model.core.clock import clock
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.measure import chains
from model.evaluate.roster import Steps, depot_stocks, in_service, roster

_DASHES = ("solid", "5px,2px", "2px,2px", "8px,2px,2px,2px")
_AXIS_WIDTH = 56
# The legend must fit the narrowest chart, since a second row would be out of sight.
_LEGEND_WIDTH, _SAMPLE_WIDTH = 490, 45
MAX_DEPOT_LINES = 4
_STEPS = (1, 2, 5, 10, 20, 50, 100, 200, 500)


def in_service_chart(scenario: Scenario, plans: Mapping[str, Plan]) -> Figure:
    """Trains out of the depots under each labelled plan. The selection is that of the first."""
    series = {}
    for label, plan in plans.items():
        steps = in_service(plan)
        fleet = f"{len(roster(scenario, plan))}{' est.' * plan.chains_inferred}"
        series[f"{label} (peak {max(count for _, count in steps)}, fleet {fleet})"] = steps
    return _chart(scenario, next(iter(plans.values())), series, "Trains in service")


def depot_chart(scenario: Scenario, plan: Plan) -> Figure:
    """Of many depots, the fullest have a line each and the others share one."""
    stocks = depot_stocks(roster(scenario, plan), *theme.day_span(scenario, plan))
    series = {name: stocks[name] for name in scenario.track.names if name in stocks}
    if len(series) > MAX_DEPOT_LINES:
        others = sorted(series, key=lambda name: -max(count for _, count in series[name]))[
            MAX_DEPOT_LINES - 1 :
        ]
        series[f"{len(others)} others"] = _added([series.pop(name) for name in others])
    # It is never as wide as the train graph, so it keeps no room for that graph's station names.
    return _chart(scenario, plan, series, "Trains in depot").update_layout(margin_l=_AXIS_WIDTH)


def _chart(scenario: Scenario, plan: Plan, series: Mapping[str, Steps], title: str) -> Figure:
    times = sorted(
        {*theme.day_span(scenario, plan), *(time for steps in series.values() for time, _ in steps)}
    )
    counts = {name: [_count_at(steps, time) for time in times] for name, steps in series.items()}
    lines = [[f"<b>{count}</b> {theme.escape(name)}" for count in counts[name]] for name in counts]
    hovers = [
        "<br>".join([f"<b>From {clock(time)}</b>", *said]) for time, *said in zip(times, *lines, strict=True)
    ]
    room = _LEGEND_WIDTH / len(series) - _SAMPLE_WIDTH
    labels = {name: theme.escape(theme.shortened(name, room)) for name in series}
    traces = [
        _style(number) | {"name": labels[name], "x": times, "y": values, "hovertext": hovers}
        for number, (name, values) in enumerate(counts.items())
    ]
    top = max(map(max, counts.values()))
    ticks: dict[float, str] = {count: str(count) for count in linked.round_values(top, _STEPS)}
    layout = linked.aligned(scenario, plan) | {
        "yaxis": linked.value_axis(title, top, ticks),
        "hovermode": "closest",
        "hoverdistance": -1,
    }
    spans = [
        Mark("span", [(services[0].departure, 0), (services[-1].arrival, 0)], chain=chain)
        for chain, services in chains(plan).items()
    ]
    return theme.figure(scenario, traces, layout, linked.marks_meta(scenario, plan, spans))


def _added(counts: Sequence[Steps]) -> Steps:
    times = sorted({time for steps in counts for time, _ in steps})
    return [(time, sum(_count_at(steps, time) for steps in counts)) for time in times]


def _count_at(steps: Steps, time: int) -> int:
    passed = bisect_right(steps, time, key=itemgetter(0))
    return steps[passed - 1][1] if passed else 0


def _style(number: int) -> Spec:
    colour, dash = theme.PALETTE[number % len(theme.PALETTE)], _DASHES[number % len(_DASHES)]
    line = {"shape": "hv", "width": 1.6, "color": colour, "dash": dash}
    return {"type": "scatter", "mode": "lines", "line": line, "hoverinfo": "text"}
