"""The `delays` command."""

from typing import Annotated

import typer

from dashboard.reporting.wording import delay_test
from model.core.clock import duration
from model.evaluate.delays import DelayTest, report, simulate
from turnback.cli.console import say, show_json, show_table
from turnback.cli.options import AsJson, GivenPlan, ScenarioName, from_options, given_timetable
from turnback.cli.reading import Read, scenario_named

commands = typer.Typer()

Days = Annotated[int | None, typer.Option(metavar="N", help="How many days to simulate: 200 by default.")]
Seed = Annotated[int | None, typer.Option(metavar="N", help="Another seed draws other delays.")]
Chance = Annotated[
    float | None, typer.Option(metavar="P", help="The chance of a delay at each stop: 0.02 by default.")
]
Mean = Annotated[str | None, typer.Option(metavar="S", help="The mean length of a delay: 1:00 by default.")]
Recovery = Annotated[
    float | None,
    typer.Option(metavar="SHARE", help="What a late train makes up of its running time: 0.03 by default."),
]
Late = Annotated[
    str | None,
    typer.Option(metavar="S", help="How late an arrival may be and count as punctual: 2:00 by default."),
]


@commands.command()
def delays(
    name: ScenarioName,
    plan_file: GivenPlan = None,
    days: Days = None,
    seed: Seed = None,
    chance: Chance = None,
    mean: Mean = None,
    recovery: Recovery = None,
    late: Late = None,
    as_json: AsJson = False,
    read: Read = None,
) -> None:
    """Simulate random delays on a timetable."""
    test = from_options(
        DelayTest, days=days, seed=seed, chance=chance, mean=mean, recovery=recovery, late=late
    )
    scenario = scenario_named(name, read)
    plan = given_timetable(scenario, plan_file)
    if as_json:
        show_json(report(scenario, plan, test))
        return
    found = simulate(scenario, plan, test)
    say(f"{scenario.name}: {plan.title}", "bold")
    rows = [
        (f"Arrivals within {duration(test.late)}", f"{found.punctuality:.1%}"),
        ("Mean delay", duration(found.mean_delay)),
        ("A 5:00 hold dies out after", duration(found.hold_lasts)),
        ("  at worst", duration(found.worst_hold_lasts)),
    ]
    show_table(["", "Simulated"], rows)
    say(delay_test(test))
