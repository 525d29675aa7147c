"""The `loads` command."""

from typing import TYPE_CHECKING, Any

import typer

from model.core.clock import duration
from model.core.fields import DIRECTIONS
from model.core.scenario import Scenario
from model.formats.scenario_file import load_scenario
from model.optimise import planning
from model.optimise.budget import DEFAULT_TIME_LIMIT
from turnback.cli.console import announce_search, say, show_json, show_table
from turnback.cli.options import (
    AsJson,
    DemandFile,
    FullLength,
    PlanFile,
    ScenarioName,
    TimeLimit,
    TimesOfDemand,
    sound_plan,
    strategy_of,
    with_demand,
)

if TYPE_CHECKING:
    from model.passengers.loads import Loads, Totals

commands = typer.Typer()


@commands.command()
def loads(
    name: ScenarioName,
    demand_file: DemandFile = None,
    demand_times: TimesOfDemand = None,
    plan_file: PlanFile = None,
    full_length: FullLength = False,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    as_json: AsJson = False,
) -> None:
    """Put passengers on trains."""
    from model.passengers.boarding import board

    scenario, reading = with_demand(load_scenario(name), demand_file, demand_times)
    if plan_file is None:
        announce_search(time_limit)
        plan = planning.solve(scenario, strategy=strategy_of(full_length), time_limit=time_limit)
    else:
        plan = sound_plan(scenario, plan_file, full_length=full_length)
    result = board(scenario, plan, reading.demand)
    if as_json:
        show_json({"estimated": reading.demand.estimated, "notes": reading.notes, **_as_dict(result)})
    else:
        estimate = ", estimated demand" if reading.demand.estimated else ""
        say(f"{scenario.name}: {plan.strategy} plan{estimate}", "bold")
        _show(scenario, result)


def _as_dict(result: "Loads") -> dict[str, Any]:
    columns = ["service", "station", "boarding", "alighting", "on_board", "load_factor"]
    return {
        "passengers": result.passengers,
        "carried": result.carried,
        "unserved": result.unserved,
        "mean_wait": result.mean_wait,
        "loads": result.table[columns].to_dict("records"),
    }


def _show(scenario: Scenario, result: "Loads") -> None:
    parts = {"Whole line": result.totals()}
    for area in (1, 2):
        for direction in DIRECTIONS:
            parts[f"Area {area}\n{direction}"] = result.totals(area=area, direction=direction)
    columns = [_figures(totals) for totals in parts.values()]
    show_table(["", *parts], ([label, *(column[label] for column in columns)] for label in columns[0]))
    line = scenario.line
    say(f"Up is {line.heading('up')}. Area 2 is the zone, {line.zone_ends[0]} to {line.zone_ends[1]}.")
    say("A passenger counts in area 1 if any part of the trip lies outside the zone.")


def _figures(totals: "Totals") -> dict[str, str]:
    figures = {
        "Passengers": f"{totals.passengers:,.0f}",
        "Carried": f"{totals.carried:,.0f}",
        "Unserved": f"{totals.unserved:,.0f}",
        "  outside the hours": f"{totals.outside_hours:,.0f}",
        "  no train in time": f"{totals.long_gap:,.0f}",
        "  trains full": f"{totals.left_behind:,.0f}",
        "  no train goes there": f"{totals.no_service:,.0f}",
        "Mean wait (min:s)": duration(totals.mean_wait),
        "95% wait at most": duration(totals.p95_wait),
        "Peak load factor": f"{totals.peak_load_factor:.2f}",
        "Crowded passenger-min": f"{totals.crowded_minutes:,.0f}",
    }
    if totals.train_km is not None:
        figures["Train-km"] = f"{totals.train_km:,.0f}"
    return figures
