"""Save an import where its command was told to, and say what it gave."""

import os
import textwrap
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Self

from model.core.plan import Plan
from model.core.scenario import Scenario
from model.core.timetable import service_groups
from model.evaluate.measure import measure
from model.formats.importing.imported import Imported
from model.formats.plan_file import plan_bytes
from model.formats.saving import check_writable, save
from model.formats.scenario_file import scenario_to_toml
from model.validation.errors import InputError
from model.validation.phrases import counted
from turnback.cli.console import note, say, show_json

if TYPE_CHECKING:
    from model.formats.importing.zone import OneZone

_WIDTH = 100


@dataclass(frozen=True)
class Outcome:
    """An import of either format. `counts` are those of `--json`."""

    scenario: Scenario
    plan: Plan | None
    counts: dict[str, int]
    summary: str
    notes: dict[str, tuple[str, ...]]

    @classmethod
    def exact(cls, imported: Imported) -> Self:
        scenario, plan = imported.scenario, imported.plan
        track, measures = scenario.track, measure(scenario, plan)
        counts = {
            "trips": imported.trips,
            "stations": len(track.names),
            "blocks": imported.blocks,
            "fleet": measures.fleet,
        }
        ending = (
            f"Most trains out at once: {measures.most_out_at_once}. Patterns: {len(track.patterns)}, or "
            f"{len(service_groups(scenario, plan.services))} with each direction counted apart."
        )
        summary = f"{_summary(scenario, counts, plan.chains_inferred)} {ending}"
        return cls(scenario, plan, counts, summary, _notes(imported))

    @classmethod
    def in_one_zone(cls, imported: "OneZone") -> Self:
        scenario = imported.scenario
        counts = {key: getattr(imported, key) for key in ("trips", "stations", "blocks", "fleet")}
        ending = (
            f"The scenario has {counted(scenario.total_services, 'service')}, on one path with one zone "
            "(format 1), and keeps no trip's own times. To keep the day exactly, add --plan TODAY.json."
        )
        summary = f"{_summary(scenario, counts, imported.chains_inferred)} {ending}"
        return cls(scenario, None, counts, summary, _notes(imported))


@dataclass(frozen=True)
class ImportFiles:
    scenario: Path | None
    plan: Path | None

    @classmethod
    def checked(cls, output: str | None, plan: str | None) -> Self:
        """Raises `InputError` before any time is spent on the import."""
        return cls(_path("--output", output, ".toml", "scenario"), _path("--plan", plan, ".json", "plan"))

    def deliver(self, outcome: Outcome, *, as_json: bool) -> None:
        scenario = outcome.scenario
        if self.plan and outcome.plan:
            save(self.plan, plan_bytes(outcome.plan))
            scenario = scenario.changed(timetable=self._plan_from_scenario(self.plan))
        if self.scenario:
            save(self.scenario, f"{_comments(outcome)}\n{scenario_to_toml(scenario)}".encode())
        tell = note if as_json else say
        tell(outcome.summary)
        for title, sentences in outcome.notes.items():
            tell("\n".join(["", f"{title}:", *(f"- {sentence}" for sentence in sentences)]))
        tell("")
        for path in filter(None, (self.scenario, self.plan)):
            tell(f"Wrote {path}")
        if not self.scenario:
            tell("To save the scenario, add --output FILE.toml")
        if outcome.plan and not self.plan:
            tell("To save the timetable, add --plan TODAY.json")
        if as_json:
            show_json(outcome.counts)

    def _plan_from_scenario(self, plan: Path) -> str:
        """A relative path, so that the two files can move together."""
        try:
            return Path(os.path.relpath(plan.resolve(), (self.scenario or plan).parent.resolve())).as_posix()
        except ValueError:  # they are on different drives
            return str(plan.resolve())


def _path(flag: str, name: str | None, ending: str, kind: str) -> Path | None:
    if name is None:
        return None
    if Path(name).suffix.lower() != ending:
        raise InputError(f'{flag}: "{name}" must end in {ending}, as a {kind} file does')
    check_writable(Path(name))
    return Path(name)


def _summary(scenario: Scenario, counts: dict[str, int], chains_inferred: bool) -> str:
    blocks = counted(counts["blocks"], "block") if counts["blocks"] else "no blocks"
    estimate = " (an estimate, from inferred chains)" * chains_inferred
    return (
        f"{scenario.name}: {counted(counts['trips'], 'trip')}, {counts['stations']} stations, {blocks}. "
        f"The published timetable needs a fleet of {counts['fleet']}{estimate}."
    )


def _notes(imported: "Imported | OneZone") -> dict[str, tuple[str, ...]]:
    notes = {"Doubts, which could change the fleet": imported.doubts, "Assumptions": imported.assumptions}
    return {title: sentences for title, sentences in notes.items() if sentences}


def _comments(outcome: Outcome) -> str:
    lines = textwrap.wrap(f"Imported. {outcome.summary}", _WIDTH)
    for title, sentences in outcome.notes.items():
        lines += ["", f"{title}:"]
        for sentence in sentences:
            lines += textwrap.wrap(sentence, _WIDTH, initial_indent="- ", subsequent_indent="  ")
    return "".join(f"# {_printable(line)}".rstrip() + "\n" for line in lines)


def _printable(text: str) -> str:
    """A TOML comment cannot hold a feed's control characters."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
