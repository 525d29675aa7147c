"""Plans as a planner reads them in a terminal."""

from collections.abc import Sequence
from operator import attrgetter
from typing import TYPE_CHECKING

from dashboard.reporting.wording import (
    TERMINAL_HEADINGS,
    delay_test,
    overnight,
    plan_name,
    quality,
    seconds,
    terminal_figures,
    weight_meaning,
)
from model.core.clock import clock, duration
from model.core.plan import Plan
from model.core.scenario import Scenario, Trains
from model.evaluate.delays import DelayTest
from model.evaluate.measure import measure
from model.optimise.baseline import Baseline
from model.validation.phrases import counted
from turnback.cli.console import say, show_json, show_table

if TYPE_CHECKING:
    from dashboard.reporting.comparing.comparison import Comparison


def show_plan(scenario: Scenario, plan: Plan) -> None:
    _show_heading(scenario)
    _show_figures(scenario, [plan])
    _show_terminals(scenario, plan)
    say(f"{quality(scenario, plan)}.")


def show_comparison(scenario: Scenario, short: Plan, baseline: Baseline) -> None:
    # These load pandas, which the other reports should not wait for.
    from dashboard.reporting.comparing.comparison import Comparison
    from dashboard.reporting.solved import Solved

    full, basis = baseline
    _show_heading(scenario)
    _show_figures(scenario, [short, full])
    say("Deviation also counts running more often than asked, which is no fault.")
    say(Comparison.of_strategies(Solved(scenario, short), Solved(scenario, full), basis).verdict, "bold")
    # What is proven is proven at the weight, which chooses the full-length plan on one footing only.
    for plan in (short, full) if basis == "services" else (short,):
        say(f"{plan_name(plan)}: {quality(scenario, plan)}.")


def show_timetables(comparison: "Comparison", *, as_json: bool) -> None:
    from turnback.comparing import as_dict

    if as_json:
        show_json(as_dict(comparison))
        return
    say(comparison.left.scenario.name, "bold")
    test = DelayTest()
    differences = (*comparison.differences, *comparison.delay_rows(test))
    rows = [("  " * row.part + row.label, row.left, row.right, row.change) for row in differences]
    show_table(["", *(side.label for side in comparison.sides), "Difference"], rows)
    say(comparison.note)
    say(f"Punctuality and the hold come from the delay test. {delay_test(test)}")
    if turnarounds := comparison.turnaround_table:
        show_table(turnarounds.headings, turnarounds.rows)
        say(turnarounds.note)
    say()
    say(comparison.verdict, "bold")


def show_revision(scenario: Scenario, after: Plan, before: Plan) -> None:
    from turnback.comparing import comparison_between

    show_timetables(comparison_between(scenario, [after, before], ["After", "Before"]), as_json=False)


def show_front(scenario: Scenario, plans: Sequence[Plan]) -> None:
    _show_heading(scenario)
    best = min(plans, key=attrgetter("objective"))
    by = scenario.trains_priced
    other: Trains = "pull-outs" if by == "fleet" else "fleet"
    measures = [measure(scenario, plan) for plan in plans]
    one_sided = scenario.prices_shortfall(best.strategy)
    deviations = (
        [each.shortfall for each in measures] if one_sided else [each.figures.deviation for each in plans]
    )
    trains = [plan.figures.trains(by) for plan in plans]
    rows = [
        (
            f"{'* ' if plan is best else ''}{plan.figures.trains(by)}",
            str(plan.figures.trains(other)),
            f"{measured.train_hours:,.1f}",
            seconds(deviations[at]),
            seconds((deviations[at] - deviations[at - 1]) / (trains[at - 1] - trains[at])) if at else "",
            duration(measured.worst_headway_error),
        )
        for at, (plan, measured) in enumerate(zip(plans, measures, strict=True))
    ]
    headings = (
        by.capitalize(),
        other.capitalize(),
        "Train-hours",
        "Over targets" if one_sided else "Deviation",
        "Added per train saved",
        "Worst headway error",
    )
    show_table(headings, rows, labelled=False)
    say(f"* The {best.strategy} plan chosen at this weight. {quality(scenario, best)}.")


def _show_heading(scenario: Scenario) -> None:
    track = scenario.track
    if scenario.has_zone:
        line = f"the zone is {' to '.join(track.names[at] for at in scenario.line.zone)}"
    else:
        line = f"{counted(len(track.patterns), 'pattern')} in {counted(len(track.areas), 'area')}"
    say(scenario.name, "bold")
    say(f"{clock(scenario.start)} to {clock(scenario.end)}; {line}")
    say(f"Weight {scenario.objective.deviation_weight:g}. {weight_meaning(scenario)}")


def _show_figures(scenario: Scenario, plans: Sequence[Plan]) -> None:
    columns = [_figures(scenario, plan) for plan in plans]
    rows = [(label, *(column[label] for column in columns)) for label in columns[0]]
    show_table(["", *(plan_name(plan) for plan in plans)], rows)


def _show_terminals(scenario: Scenario, plan: Plan) -> None:
    measured = measure(scenario, plan)
    rows = [(name, *terminal_figures(scenario, measured, name)) for name in scenario.track.terminals]
    show_table(("Terminal", *TERMINAL_HEADINGS), rows)
    say(overnight(measured.overnight_moves))


def _figures(scenario: Scenario, plan: Plan) -> dict[str, str]:
    measured = measure(scenario, plan)
    figures = {
        "Fleet (trains to own)": f"{plan.fleet:,}",
        "Train-hours": f"{measured.train_hours:,.1f}",
        "Pull-outs": f"{plan.pull_outs:,}",
        **{f"  from {depot}": f"{count:,}" for depot, count in measured.pull_outs_by_depot.items()},
        "Deviation from target headways": seconds(plan.figures.deviation),
        **{f"  {name}": seconds(measured.deviation_by_area[area]) for area, name in _areas(scenario).items()},
        "Worst headway error (min:s)": duration(measured.worst_headway_error),
        "Services": f"{len(plan.services):,}",
        "  of which short": f"{measured.short_services:,}",
    }
    if measured.train_km is not None:
        figures["Train-km"] = f"{measured.train_km:,.0f}"
    return figures


def _areas(scenario: Scenario) -> dict[int, str]:
    if scenario.has_zone:
        return {2: "area 2, in the zone", 1: "area 1, outside it"}
    return {area.number: f"in {area.name}" for area in scenario.track.areas}
