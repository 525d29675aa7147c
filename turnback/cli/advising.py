"""The `advise` command."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

import typer

from dashboard.reporting.wording import trains, zone_name
from model.core.clock import clock, duration
from model.optimise.budget import Budget
from model.validation.phrases import listed
from turnback.cli.console import note, say, show_json, show_table
from turnback.cli.options import AsJson, DemandFile, ScenarioName, TimesOfDemand, overridden, with_demand
from turnback.cli.reading import Read, scenario_named

if TYPE_CHECKING:
    from model.advice import Advice, Option

commands = typer.Typer()

_FIGURES = ("turning_stations", "fleet", "train_km", "peak_load_factor", "mean_wait", "meets_target")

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
    read: Read = None,
) -> None:
    """Rank where to turn trains, for the demand."""
    import model.advice

    scenario = overridden(
        scenario_named(name, read, demand_file), "--target", "passengers", "target_load_factor", target
    )
    scenario, reading = with_demand(scenario, demand_file, demand_times, read)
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
                # A script may write an option back into its scenario, so it must be of that format.
                "options": [
                    _as_dict(each) for each in advice.options if each.scenario.format == scenario.format
                ],
                "sets": list(map(_as_set, advice.options)),
                "turn_backs": list(map(asdict, advice.turn_backs)),
            }
        )
    else:
        estimate = ", estimated demand" if reading.demand.estimated else ""
        say(f"{scenario.name}: target load factor {advice.target_load_factor:g}{estimate}", "bold")
        _show_options(advice)
        if zone := next((each for each in advice.options if each.scenario.has_zone), None):
            _show_headways(zone)
        _show_turn_backs(advice)


def _show_progress(done: int, total: int, text: str) -> None:
    note(f"{done / total:4.0%} {text}")


def _as_dict(option: "Option") -> dict[str, Any]:
    return {key: getattr(option, key) for key in ("short_turn", *_FIGURES)} | {
        "intervals": option.scenario.to_dict()["interval"]
    }


def _as_set(option: "Option") -> dict[str, Any]:
    return {key: getattr(option, key) for key in ("short_patterns", *_FIGURES)} | {
        "scenario": option.scenario.to_dict(),
        "plan": option.plan.to_dict() if option.is_designed else None,
    }


def _show_options(advice: "Advice") -> None:
    from dashboard.reporting.advice_wording import savings, screening

    columns = [_figures(option) for option in advice.options]
    show_table(list(columns[0]), (list(figures.values()) for figures in columns))
    say(f"Best first. {screening(advice)} Waits and headways are in min:s.")
    if any(option.is_designed for option in advice.options):
        say("* Designed from demand, train by train. --json has its timetable.")
    if advice.baseline:
        best = advice.options[0].fleet
        say(f"The first needs {trains(best)}. {savings(advice)}")


def _figures(option: "Option") -> dict[str, str]:
    short = " to ".join(option.short_turn) if option.short_turn else listed(option.turning_stations)
    figures = {
        "Where trains turn": "* " * option.is_designed + (short or "None: all full-length"),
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
    show_table([f"Headways for {zone_name(option.short_turn)}", *headings], rows)


def _show_turn_backs(advice: "Advice") -> None:
    from dashboard.reporting.advice_wording import TURN_BACK_KEY, turn_back_table

    headings, rows = turn_back_table(advice)
    if rows:
        show_table(headings, rows)
        say(TURN_BACK_KEY)
