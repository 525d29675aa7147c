"""From an upload, and the choices made for it, to an import."""

from pathlib import PurePath
from typing import Literal

from dashboard.reporting.solved import Solved
from model.core.scenario import Scenario
from model.formats.gtfs import read_day
from model.formats.importing.exact import import_day
from model.formats.importing.imported import Imported
from model.formats.plan_file import plan_from_text
from model.formats.stop_times import read_timetable
from model.formats.tables.account import Account, Choices
from model.formats.text import decode

Kind = Literal["feed", "plan", "table"]


def kind_of(name: str) -> Kind:
    """By its ending, since a workbook is a zip file too."""
    endings: dict[str, Kind] = {".zip": "feed", ".json": "plan"}
    return endings.get(PurePath(name).suffix.lower(), "table")


def imported_day(
    content: bytes,
    name: str,
    routes: list[str],
    date: str | None,
    turnaround: int | None,
    choices: Choices | None = None,
) -> Imported:
    """Of a feed, or of a table, which has no routes or dates, but `choices` about its reading."""
    day, notes = (
        read_day(content, routes, date)
        if kind_of(name) == "feed"
        else read_timetable(content, name, Account(choices or {}))
    )
    return import_day(day, notes, turnaround=turnaround)


def imported_plan(content: bytes, name: str, scenario: Scenario) -> Imported:
    """A plan file on the scenario on screen. The rules that it breaks there are its doubts."""
    solved = Solved(scenario, plan_from_text(decode(content, name), name))
    solved.refuse_misfit(name)
    broken = {violation.rule: violation for violation in reversed(solved.violations)}
    doubts = tuple(f"It breaks a rule: {each.message}." for each in broken.values())
    blocks = {service.block for service in solved.plan.services} - {None}
    return Imported(scenario, solved.plan, doubts, (), len(solved.plan.services), len(blocks))
