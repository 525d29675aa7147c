"""The scenario file (TOML)."""

import tomllib
from pathlib import Path

from model.bundled import bundled_scenarios
from model.scenario import Scenario


def load_scenario(source: str | Path) -> Scenario:
    """Read a scenario from a path, or by the name of a bundled one."""
    path = bundled_scenarios().get(str(source), Path(source))
    return Scenario.from_dict(tomllib.loads(path.read_text(encoding="utf-8-sig")), path.name)
