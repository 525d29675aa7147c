"""Plans as a planner reads them in a terminal."""

import math
from collections.abc import Sequence
from operator import attrgetter

from dashboard.cli.console import say, show_table
from model.clock import clock, duration
from model.measure import measure
from model.plan import Plan, trains_from_best
from model.scenario import Scenario


def show_plan(scenario: Scenario, plan: Plan) -> None:
    _show_heading(scenario)
    _show_figures(scenario, [plan])
    say(standing(scenario, plan))


def show_comparison(scenario: Scenario, short: Plan, full: Plan) -> None:
    _show_heading(scenario)
    _show_figures(scenario, [short, full])
    say(saving(short, full), "bold")
    for plan in (short, full):
        say(f"{plan.strategy.capitalize()}: {standing(scenario, plan)}")


def show_front(scenario: Scenario, plans: Sequence[Plan]) -> None:
    _show_heading(scenario)
    best = min(plans, key=attrgetter("objective"))
    rows = [
        (
            f"{'* ' if plan is best else ''}{plan.pull_outs}",
            str(plan.fleet),
            f"{plan.deviation:,} s",
            _cost_of_a_train(before, plan) if before else "",
            duration(measure(scenario, plan).worst_headway_error),
        )
        for before, plan in zip([None, *plans], plans, strict=False)
    ]
    headings = ("Pull-outs", "Fleet", "Deviation", "Added per train saved", "Worst headway error")
    show_table(headings, rows, labelled=False)
    say(f"* The best {best.strategy} plan found at this weight. {standing(scenario, best)}")


def saving(short: Plan, full: Plan) -> str:
    """Which strategy needs fewer trains, by how many, and at what deviation."""
    saved = full.fleet - short.fleet
    deviation = f"with {short.deviation:,} s of deviation against {full.deviation:,} s"
    if not saved:
        return f"Short turning needs the same fleet of {full.fleet}, {deviation}."
    return (
        f"Short turning {'saves' if saved > 0 else 'adds'} {counted(abs(saved), 'train')} "
        f"({abs(saved) / full.fleet:.1%}): a fleet of {short.fleet} against {full.fleet}, {deviation}."
    )


def standing(scenario: Scenario, plan: Plan) -> str:
    """What has been proven about a plan."""
    trains = trains_from_best(scenario, plan)
    if plan.status == "optimal":
        return "Proven optimal" + (": no plan has less deviation." if trains is None else ".")
    # Gaps are rounded up, so that they never claim more than was proven.
    if trains is None:
        seconds = math.ceil(round((plan.objective - plan.bound) * scenario.scales[0], 6))
        return f"Not proven optimal: within {seconds:,} s of the least possible deviation."
    tenths = max(1, math.ceil(round(10 * trains, 6)))
    return f"Not proven optimal: within {counted(tenths / 10, 'train')} of the best possible."


def counted(number: float, noun: str) -> str:
    return f"{number:,g} {noun}{'' if number == 1 else 's'}"


def _show_heading(scenario: Scenario) -> None:
    first, last = (scenario.line.names[at] for at in scenario.line.zone)
    say(scenario.name, "bold")
    say(f"{clock(scenario.start)} to {clock(scenario.end)}; the zone is {first} to {last}")
    say(f"Weight {scenario.objective.deviation_weight:g}: {_meaning_of_weight(scenario)}")


def _meaning_of_weight(scenario: Scenario) -> str:
    price = scenario.train_price
    if price == 0:
        return "the least deviation, then the fewest trains"
    if math.isinf(price):
        return "the fewest trains, then the least deviation"
    return f"one train is worth {price:,.{0 if price >= 10 else 1}f} s of deviation"


def _show_figures(scenario: Scenario, plans: Sequence[Plan]) -> None:
    columns = [_figures(scenario, plan) for plan in plans]
    rows = [(label, *(column[label] for column in columns)) for label in columns[0]]
    show_table(["", *(plan.strategy.capitalize() for plan in plans)], rows)


def _figures(scenario: Scenario, plan: Plan) -> dict[str, str]:
    measured = measure(scenario, plan)
    figures = {
        "Fleet (trains to own)": f"{plan.fleet:,}",
        "Pull-outs": f"{plan.pull_outs:,}",
        **{f"  from {depot}": f"{count:,}" for depot, count in measured.pull_outs_by_depot.items()},
        "Deviation from target headways": f"{plan.deviation:,} s",
        "  area 2, in the zone": f"{measured.deviation_by_area[2]:,} s",
        "  area 1, outside it": f"{measured.deviation_by_area[1]:,} s",
        "Worst headway error (min:s)": duration(measured.worst_headway_error),
        "Services": f"{len(plan.services):,}",
        "  of which short": f"{measured.short_services:,}",
    }
    if measured.train_km is not None:
        figures["Train-km"] = f"{measured.train_km:,.0f}"
    return figures


def _cost_of_a_train(before: Plan, plan: Plan) -> str:
    return f"{(plan.deviation - before.deviation) / (before.pull_outs - plan.pull_outs):,.0f} s"
