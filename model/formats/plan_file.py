"""The plan file (JSON), which holds any timetable."""

import json
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

from model.core.plan import Plan
from model.core.scenario import Scenario
from model.formats.kept_files import KeptFiles, is_kept
from model.formats.text import LARGEST_FILE, MEGABYTE, decode, read_bytes, read_text
from model.validation.errors import InputError

_UPLOADS = KeptFiles("timetables-2", "timetable")
_MAX_CONFLICTS_WRITTEN = 100


def load_plan(path: str | Path) -> Plan:
    """Read a plan. Raises `InputError` if it is ill formed; whether it keeps the rules is for the checker."""
    path = Path(path)
    return plan_from_text(read_text(path), path.name)


def load_plan_with_locks(path: str | Path) -> Plan:
    """As `load_plan`. `locked` counts even in a file of format 1, where it is otherwise ignored."""
    if (plan := load_plan(path)).format > 1:
        return plan
    data = json.loads(read_text(Path(path)))
    marks = [each.get("locked", False) for each in data["services"]]
    services = [each | {"locked": mark} for each, mark in zip(plan.to_dict()["services"], marks, strict=True)]
    return Plan.from_dict({"format": 2, "services": services}, Path(path).name) if any(marks) else plan


def timetable_for(scenario: Scenario) -> Plan | None:
    """The timetable that the scenario names as today's, if it names one."""
    return None if scenario.timetable is None else timetable_at(scenario.timetable)


def timetable_at(reference: str) -> Plan:
    """`reference` is a path, or comes from `keep_timetable`."""
    path, name = _UPLOADS.find(reference) if is_kept(reference) else (Path(reference), Path(reference).name)
    return _parsed(read_bytes(path), name)


def keep_timetable(plan: Plan, name: str) -> str:
    """Store a timetable in the data folder, and return the reference to it for a scenario's `timetable`."""
    return _UPLOADS.keep(plan_bytes(plan), name)


def plan_bytes(plan: Plan, conflicts: Sequence[str] = ()) -> bytes:
    """The plan file. Raises `InputError` if it would be too large to open again."""
    content = dump_plan(plan, conflicts).encode()
    if len(content) > LARGEST_FILE:
        raise InputError(
            f"the timetable would take {len(content) / MEGABYTE:,.0f} MB as a plan file; "
            f"the limit is {LARGEST_FILE // MEGABYTE} MB"
        )
    return content


@lru_cache(maxsize=8)
def _parsed(data: bytes, source: str) -> Plan:
    return plan_from_text(decode(data, source), source)


def plan_from_text(text: str, source: str = "plan") -> Plan:
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source}: cannot be read as a plan file (JSON): {error}") from None
    if isinstance(data, dict) and "services" not in data and data.keys() & {"plans", "short_turn"}:
        raise InputError(f"{source}: holds several plans; give one, as `solve --json` writes it")
    return Plan.from_dict(data, source)


def dump_plan(plan: Plan, conflicts: Sequence[str] = ()) -> str:
    """The text of a plan file, one service to a line. It is ASCII, so it survives any console or pipe.

    `conflicts` are written for whoever opens the file. They are never read back: the checker finds them anew.
    """
    figures = plan.to_dict()
    services = ",\n".join(f"    {json.dumps(service)}" for service in figures.pop("services"))
    if conflicts:
        figures["conflicts"] = {"count": len(conflicts), "first": conflicts[:_MAX_CONFLICTS_WRITTEN]}
    heading = "".join(f'  "{key}": {json.dumps(value)},\n' for key, value in figures.items())
    return f'{{\n{heading}  "services": [\n{services}\n  ]\n}}\n'
