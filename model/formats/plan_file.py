"""The plan file (JSON)."""

import json
from pathlib import Path

from model.core.plan import Plan
from model.formats.text import read_text
from model.validation.errors import InputError


def load_plan(path: str | Path) -> Plan:
    """Read a plan. Raises `InputError` if it is ill formed; whether it keeps the rules is for the checker."""
    path = Path(path)
    return plan_from_text(read_text(path), path.name)


def plan_from_text(text: str, source: str = "plan") -> Plan:
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source}: cannot be read as a plan file (JSON): {error}") from None
    if isinstance(data, dict) and "services" not in data and data.keys() & {"plans", "short_turn"}:
        raise InputError(f"{source}: holds several plans; give one, as `solve --json` writes it")
    return Plan.from_dict(data, source)


def dump_plan(plan: Plan) -> str:
    """The text of a plan file, one service to a line. It is ASCII, so it survives any console or pipe."""
    figures = plan.to_dict()
    services = ",\n".join(f"    {json.dumps(service)}" for service in figures.pop("services"))
    heading = "".join(f'  "{key}": {json.dumps(value)},\n' for key, value in figures.items())
    return f'{{\n{heading}  "services": [\n{services}\n  ]\n}}\n'
