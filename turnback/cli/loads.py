"""The `loads` command."""

from typing import TYPE_CHECKING, Any

import typer

from model.core.clock import duration
from model.core.fields import DIRECTIONS
from model.core.scenario import Scenario
from model.optimise.budget import DEFAULT_TIME_LIMIT
from turnback.cli.console import say, show_json, show_table
from turnback.cli.options import (
    AsJson,
    DemandFile,
    FullLength,
    PlanFile,
    ScenarioName,
    TimeLimit,
    TimesOfDemand,
    timetable_of,
    with_demand,
)
from turnback.cli.reading import Read, scenario_named

if TYPE_CHECKING:
    from model.passengers.loads import Loads, Totals

commands = typer.Typer()

_MAX_COLUMNS = 4
_NO_SERVICE = "  no train goes there"
# With more areas than fit across the page, each gets a row of these figures, under shorter headings.
_BY_AREA = {
    "Passengers": "Passengers",
    "Unserved": "Unserved",
    "Mean\nwait": "Mean wait (min:s)",
    "Peak\nload": "Peak load factor",
}


@commands.command()
def loads(
    name: ScenarioName,
    demand_file: DemandFile = None,
    demand_times: TimesOfDemand = None,
    plan_file: PlanFile = None,
    full_length: FullLength = False,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    as_json: AsJson = False,
    read: Read = None,
) -> None:
    """Put passengers on trains."""
    from dashboard.reporting.solved import Solved
    from model.passengers.boarding import board

    scenario, reading = with_demand(scenario_named(name, read, demand_file), demand_file, demand_times, read)
    plan = timetable_of(scenario, plan_file, full_length=full_length, time_limit=time_limit)
    result = board(scenario, plan, reading.demand)
    solved = Solved(scenario, plan)
    if as_json:
        conflicts = {"conflicts": list(map(str, solved.conflicts))} if solved.conflicts else {}
        show_json(
            {"estimated": reading.demand.estimated, "notes": reading.notes, **conflicts, **_as_dict(result)}
        )
    else:
        estimate = ", estimated demand" if reading.demand.estimated else ""
        say(f"{scenario.name}: {plan.title}{estimate}", "bold")
        if solved.conflicts:
            say(solved.conflict_statement, "bold red")
        _show(scenario, result)


def _as_dict(result: "Loads") -> dict[str, Any]:
    columns = ["service", "station", "boarding", "alighting", "on_board", "load_factor"]
    totals, causes = result.totals(), ("outside_hours", "long_gap", "left_behind", "no_service")
    return {
        "passengers": result.passengers,
        "carried": result.carried,
        "unserved": result.unserved,
        "unserved_by_cause": {cause: getattr(totals, cause) for cause in causes},
        "mean_wait": result.mean_wait,
        "loads": result.table[columns].to_dict("records"),
    }


def _show(scenario: Scenario, result: "Loads") -> None:
    from model.passengers.headings import area_rule, parts_of

    track, whole = scenario.track, result.totals()
    areas = {part: result.totals(area=part.area, direction=part.direction) for part in parts_of(track)}
    if fit_beside := len(areas) <= _MAX_COLUMNS:
        split = {f"{part.name}\n{part.direction}": totals for part, totals in areas.items()}
    else:
        split = {direction.capitalize(): result.totals(direction=direction) for direction in DIRECTIONS}
    columns = [_figures(totals) for totals in (whole, *split.values())]
    labels = [label for label in columns[0] if whole.no_service or label != _NO_SERVICE]
    show_table(["", "Whole line", *split], ([label, *(each[label] for each in columns)] for label in labels))
    if not fit_beside:
        rows = (
            [f"{part.name}, {part.direction}", *map(_figures(totals).__getitem__, _BY_AREA.values())]
            for part, totals in areas.items()
        )
        show_table(["Area", *_BY_AREA], rows)
    zone = f" Area 2 is the zone, {' to '.join(scenario.line.zone_ends)}." if scenario.has_zone else ""
    say(f"Up is {track.heading('up')}.{zone}")
    say(area_rule(scenario))


def _figures(totals: "Totals") -> dict[str, str]:
    figures = {
        "Passengers": f"{totals.passengers:,.0f}",
        "Carried": f"{totals.carried:,.0f}",
        "Unserved": f"{totals.unserved:,.0f}",
        "  outside the hours": f"{totals.outside_hours:,.0f}",
        "  no train in time": f"{totals.long_gap:,.0f}",
        "  trains full": f"{totals.left_behind:,.0f}",
        _NO_SERVICE: f"{totals.no_service:,.0f}",
        "Mean wait (min:s)": duration(totals.mean_wait) if totals.carried else "–",
        "95% wait at most": duration(totals.p95_wait) if totals.carried else "–",
        "Peak load factor": f"{totals.peak_load_factor:.2f}",
        "Crowded passenger-min": f"{totals.crowded_minutes:,.0f}",
    }
    if totals.train_km is not None:
        figures["Train-km"] = f"{totals.train_km:,.0f}"
    return figures
