"""The `advise` command."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from dashboard.reporting.wording import saving, trains
from model.core.clock import clock, duration
from model.formats.scenario_file import load_scenario
from model.optimise.budget import Budget
from turnback.cli.console import note, say, show_json, show_table
from turnback.cli.options import AsJson, DemandFile, ScenarioName, TimesOfDemand, overridden, with_demand

if TYPE_CHECKING:
    from model.advice import Advice, Option

commands = typer.Typer()

Target = Annotated[
    float | None,
    typer.Option(metavar="LOAD", help="The load factor that no train should exceed; 1 is its capacity."),
]


@commands.command()
def advise(
    name: ScenarioName,
    demand_file: DemandFile = None,
    demand_times: TimesOfDemand = None,
    target: Target = None,
    as_json: AsJson = False,
) -> None:
    """Rank zones and headways for the demand."""
    import model.advice

    scenario = overridden(load_scenario(name), "--target", "passengers", "target_load_factor", target)
    scenario.require_zone()
    scenario, reading = with_demand(scenario, demand_file, demand_times)
    advice = model.advice.advise(scenario, reading.demand, Budget(), _show_progress)
    for sentence in advice.notes:
        note(sentence)
    if as_json:
        show_json(
            {
                "target_load_factor": advice.target_load_factor,
                "estimated": reading.demand.estimated,
                "notes": [*reading.notes, *advice.notes],
                "baseline": advice.baseline
                and {"fleet": advice.baseline.plan.fleet, "basis": advice.baseline.basis},
                "options": [_as_dict(option) for option in advice.options],
            }
        )
    else:
        estimate = ", estimated demand" if reading.demand.estimated else ""
        say(f"{scenario.name}: target load factor {advice.target_load_factor:g}{estimate}", "bold")
        _show_options(advice)
        _show_headways(advice.options[0])


def _show_progress(done: int, total: int, text: str) -> None:
    note(f"{done / total:4.0%} {text}")


def _as_dict(option: "Option") -> dict[str, Any]:
    figures = ("short_turn", "fleet", "train_km", "peak_load_factor", "mean_wait", "meets_target")
    return {key: getattr(option, key) for key in figures} | {
        "intervals": option.scenario.to_dict()["interval"]
    }


def _show_options(advice: "Advice") -> None:
    columns = [_figures(option) for option in advice.options]
    show_table(list(columns[0]), (list(figures.values()) for figures in columns))
    say(f"Best first. Zones screened: {len(advice.screened):,}. Waits and headways are in min:s.")
    if advice.baseline:
        best = advice.options[0].fleet
        say(f"The first needs {trains(best)}. {saving(best, advice.baseline)}")


def _figures(option: "Option") -> dict[str, str]:
    figures = {
        "Zone": " to ".join(option.short_turn) if option.short_turn else "None: all full-length",
        "Fleet": str(option.fleet),
    }
    if option.train_km is not None:
        figures["Train-km"] = f"{option.train_km:,.0f}"
    return figures | {
        "Peak\nload": f"{option.peak_load_factor:.2f}",
        "Mean\nwait": duration(option.mean_wait),
        "Target": "met" if option.meets_target else "missed",
    }


def _show_headways(option: "Option") -> None:
    headings = ["In the zone", "Outside it"] if option.short_turn else ["Whole line"]
    rows = []
    for interval in option.scenario.intervals:
        headways = (interval.zone_headway(2).up, interval.zone_headway(1).up)[: len(headings)]
        rows.append([f"{clock(interval.start)} to {clock(interval.end)}", *map(duration, headways)])
    show_table(["Headways of the first", *headings], rows)
