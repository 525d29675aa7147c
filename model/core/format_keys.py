"""Which keys of a scenario belong to which format."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from model.validation.setting_names import place

if TYPE_CHECKING:
    from model.core.scenario import Scenario

# By table and attribute: the key's one format, and whether that format must have it.
KEYS = {
    ("", "branches"): (2, False),
    ("", "patterns"): (2, True),
    ("", "areas"): (2, True),
    ("", "timetable"): (2, False),
    ("line", "short_turn"): (1, True),
    ("line", "overtaking"): (2, False),
    ("interval", "area2_headway"): (1, True),
    ("interval", "area1_headway"): (1, True),
    ("interval", "services"): (1, False),
    ("interval", "headways"): (2, True),
    ("interval", "running"): (2, False),
    ("interval", "patterns"): (2, False),
}


def format_faults(scenario: "Scenario") -> Iterator[str]:
    """Keys that the scenario's format lacks, and keys that it must have."""
    version = scenario.format
    for (table, name), (own_format, needed) in KEYS.items():
        for within, record in _records(scenario, table):
            # A faulty value has been taken out of its record, and is reported already.
            if not hasattr(record, name):
                continue
            key = place(f"{within}{type(record).model_fields[name].alias or name}")
            given = getattr(record, name) is not None
            if given and version != own_format:
                yield f"{key}: belongs to format {own_format}, and this scenario is in format {version}"
            elif needed and not given and version == own_format:
                yield f"{key}: is missing"


def _records(scenario: "Scenario", table: str) -> list[tuple[str, Any]]:
    if table == "interval":
        intervals = getattr(scenario, "intervals", ())
        return [(f"interval {number} > ", each) for number, each in enumerate(intervals, start=1)]
    return [(f"{table} > ", getattr(scenario, table, None)) if table else ("", scenario)]
