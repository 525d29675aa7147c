"""The `export` command."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from dashboard.reporting.curves import CurvePoint, counted_by
from dashboard.reporting.exports.browser import find_browser
from dashboard.reporting.exports.formats import FORMATS, Format, format_of
from dashboard.reporting.wording import STRATEGY_NAMES, plan_name
from model.core.plan import Plan, Strategy
from model.core.scenario import Scenario
from model.formats.plan_file import timetable_for
from model.formats.saving import check_writable, save
from model.optimise import planning
from model.optimise.baseline import DEFAULT_FOOTING, Baseline, Footing, baseline
from model.optimise.budget import DEFAULT_TIME_LIMIT
from model.validation.errors import InfeasibleError, InputError
from turnback.cli import feed_options as feed
from turnback.cli.console import announce_search, say
from turnback.cli.options import (
    FullLength,
    OnFooting,
    PlanFile,
    PlanFiles,
    ScenarioName,
    TimeLimit,
    Weight,
    compared_files,
    full_length_fronts,
    measurable_plan,
    timetable_of,
    with_options,
)
from turnback.cli.reading import Read, scenario_named

if TYPE_CHECKING:
    from dashboard.reporting.comparing.comparison import Comparison
    from dashboard.reporting.comparing.side import Side

commands = typer.Typer()

_KINDS = ", ".join(f"{each.extension} ({each.label})" for each in FORMATS.values())


@commands.command()
def export(
    name: ScenarioName,
    output: Annotated[str, typer.Option(metavar="FILE", help=f"Its ending sets the format: {_KINDS}.")],
    full_length: FullLength = False,
    weight: Weight = None,
    footing: OnFooting = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    plan_file: PlanFile = None,
    plans: PlanFiles = None,
    operator: feed.OperatorName = None,
    url: feed.OperatorUrl = None,
    timezone: feed.Timezone = None,
    coordinates: feed.Coordinates = None,
    start_date: feed.StartDate = None,
    end_date: feed.EndDate = None,
    read: Read = None,
) -> None:
    """Write a timetable, or a comparison, to a file."""
    path = Path(output)
    kind = format_of(path)
    if plans and (plan_file is not None or not (kind.compares or kind.lists_changes)):
        raise InputError(
            "--plans: it is for the report (.html) or the workbook (.xlsx), and then in place of --plan"
        )
    if footing and (plans or not kind.compares):
        raise InputError("--footing: it is for the report (.html) of both strategies, which takes no --plans")
    check_writable(path)
    if kind.needs_browser:
        find_browser()
    scenario = with_options(scenario_named(name, read, coordinates), weight)
    details = []
    if kind.asks:
        answers = {"name": operator, "url": url, "timezone": timezone}
        completed = feed.ready_for_feed(scenario, answers, coordinates, (start_date, end_date), read)
        scenario, details = completed.scenario, [completed.dates]
    if plans:
        comparison = compared_files(scenario, plans)
        content = (
            kind.write(*comparison.sides)
            if kind.compares
            else kind.write(comparison.left.solved, revision=comparison)
        )
    elif kind.compares:
        given = scenario.timetable if plan_file is None else plan_file
        plan = None if given is None else measurable_plan(scenario, given, full_length=full_length)
        content = kind.write(*_reported(scenario, plan, footing or DEFAULT_FOOTING, time_limit))
    else:
        plan = timetable_of(scenario, plan_file, full_length=full_length, time_limit=time_limit)
        content = _of_plan(kind, scenario, plan, *details)
    save(path, content)
    say(f"Wrote {path}")


def _of_plan(kind: Format, scenario: Scenario, plan: Plan, *details: object) -> bytes:
    from dashboard.reporting.solved import Solved

    options = {"revision": _revision_of_today(scenario, plan)} if kind.lists_changes else {}
    return kind.write(Solved(scenario, plan), *details, **options)


def _revision_of_today(scenario: Scenario, plan: Plan) -> "Comparison | None":
    """The plan against the timetable that the scenario names, if it has most of that one's services."""
    from turnback.comparing import comparison_between

    # The workbook does not need that timetable, so a fault in it only costs the sheet of changes.
    with suppress(InputError):
        if today := timetable_for(scenario):
            comparison = comparison_between(scenario, [plan, today], ["After", "Before"])
            return comparison if comparison.behind else None
    return None


def _reported(scenario: Scenario, given: Plan | None, footing: Footing, time_limit: float) -> list["Side"]:
    """A `given` plan of the paper's stands for its own strategy; any other faces the short-turn plan.

    On a line of format 2, it stands alone.
    """
    from dashboard.reporting.comparing.side import Side
    from dashboard.reporting.solved import Solved

    def short_side(own: list[Plan], seconds: float) -> Side:
        found = _short_turn_plans(scenario, seconds)
        return Side(
            STRATEGY_NAMES["short-turn"], Solved(scenario, _best(own or found)), _curve([*found, *own])
        )

    if given and not scenario.has_zone:
        return [Side(plan_name(given), Solved(scenario, given))]
    announce_search(time_limit)
    if given and given.format > 1:
        return [short_side([], time_limit), Side(given.name or "Timetable", Solved(scenario, given))]
    deadline = time.monotonic() + time_limit
    # Full-length is the easier search, so it goes first and leaves short-turn the time that it does not use.
    with _needing("full-length"):
        fronts = full_length_fronts(scenario, footing, time_limit / 2, focus=False)
    own = [given] if given and given.strategy == "short-turn" else []
    short = short_side(own, max(time_limit / 2, deadline - time.monotonic()))
    if given and given.strategy == "full-length":
        full = Baseline(given, "picked")
    else:
        full = baseline(fronts, scenario, short.solved.plan, footing)
    curve = tuple(map(CurvePoint.of, fronts[0].points))
    return [short, Side(STRATEGY_NAMES["full-length"], Solved(scenario, full.plan), curve, full.basis)]


def _best(plans: list[Plan]) -> Plan:
    return min(plans, key=lambda plan: (plan.objective, plan.deviation))


def _short_turn_plans(scenario: Scenario, time_limit: float) -> list[Plan]:
    """The curve, and the plan at the scenario's weight: a search for that plan alone often betters it."""
    with _needing("short-turn"):
        return [
            planning.solve(scenario, time_limit=time_limit / 2),
            *planning.trade_off(scenario, time_limit=time_limit / 2),
        ]


@contextmanager
def _needing(strategy: Strategy) -> Iterator[None]:
    try:
        yield
    except InfeasibleError as error:
        raise InfeasibleError(f"No {strategy} plan, so there is nothing to compare: {error}") from None


def _curve(plans: list[Plan]) -> tuple[CurvePoint, ...]:
    """The plans that no other beats on both trains and deviation, least deviation first."""
    points: list[CurvePoint] = []
    by = counted_by(plans)
    for plan in sorted(plans, key=lambda plan: (plan.deviation, plan.figures.trains(by))):
        if not points or plan.figures.trains(by) < points[-1].trains(by):
            points.append(CurvePoint(*plan.figures))
    return tuple(points)
