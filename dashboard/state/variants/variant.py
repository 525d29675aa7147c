"""A named variant: settings, with the very plans and curves that were on screen. It mirrors its file.

One that shows a named or an edited timetable has no plans of its own: it names a file in the data folder.
"""

from datetime import UTC, datetime
from pathlib import Path
from typing import Self

from pydantic import AwareDatetime, Field, model_validator

from dashboard.reporting.curves import CurvePoint
from dashboard.reporting.solved import Solved
from dashboard.state.editing.edit_log import solved_edits
from dashboard.state.result import Result
from dashboard.state.timetables import EDITED, IMPROVED, LABELS, OPENING, Named, named_on_show, solved_of
from dashboard.state.variants.settings import Settings
from model.core.fields import Format, Name
from model.core.plan import STRATEGIES, Plan, Strategy
from model.core.scenario import Scenario
from model.evaluate.check import check
from model.formats.demand.store import keep_demand
from model.formats.plan_file import keep_timetable, timetable_at
from model.formats.text import read_bytes
from model.optimise.front import search_key
from model.validation.errors import InputError
from model.validation.messages import validated
from model.validation.records import Frozen, refuse


class Variant(Frozen):
    format: Format = 1
    name: Name
    saved: AwareDatetime
    settings: Settings
    plans: dict[Strategy, Plan]
    curves: dict[Strategy, tuple[CurvePoint, ...]] = Field(default_factory=dict)

    @classmethod
    def of(cls, name: str, settings: Settings, result: Result) -> Self:
        """What is on screen. Raises `InputError` if there is no plan for these settings."""
        searched = (
            settings.shown not in (IMPROVED, EDITED)
            and named_on_show(settings.scenario, settings.shown) is None
        )
        if searched != result.is_searched or not _planned_alike(settings.scenario, result.scenario):
            raise InputError("The plan for these settings is still on its way. Save it once it shows.")
        if searched and not result.feasible:
            raise InputError("These settings have no plan to save. You can download them as a scenario file.")
        if settings.shown == IMPROVED:
            settings = _with_timetable(settings, result.lead.plan, name)
        content = {
            "format": 2 if settings.edit_log else settings.scenario.format,
            "name": name,
            "saved": datetime.now(UTC),
            "settings": settings.model_copy(update={"scenario": _with_files_kept(settings.scenario)}),
            "plans": {strategy: solved.plan for strategy, solved in result.feasible.items()},
            "curves": {strategy: result.curve(strategy) for strategy in result.feasible},
        }
        return validated(cls, content)

    @property
    def _named(self) -> Named | None:
        if edit_log := self.settings.edit_log:
            return Named(LABELS[EDITED], lambda scenario: solved_edits(scenario, edit_log))
        return named_on_show(self.settings.scenario, self.settings.shown)

    def holds(self, strategy: Strategy) -> bool:
        """A named timetable stands where the short-turn plan would."""
        return strategy in self.plans or (strategy == "short-turn" and self._named is not None)

    def solved(self, strategy: Strategy) -> Solved:
        scenario = self.settings.scenario
        if self._named and strategy not in self.plans:
            return self._named.find(scenario)
        return solved_of(scenario, self.plans[strategy])

    @property
    def lead(self) -> Solved:
        """The timetable that the variant's name stands for."""
        return self.solved("short-turn" if self.holds("short-turn") else "full-length")

    def narrowed_to(self, asked: Settings) -> Self | None:
        """A copy with only the plans that still answer a tab's settings. None if they are other settings."""
        own = self.settings
        same_weight = own.scenario.objective == asked.scenario.objective
        if not (same_weight and _planned_alike(own.scenario, asked.scenario)):
            return None
        holds = {strategy: own.pick.get(strategy) == asked.pick.get(strategy) for strategy in self.plans}
        if own.footing != asked.footing:
            holds["full-length"] = False
        elif own.footing != "services" and not holds.get("short-turn", True):
            # It was chosen to match a short-turn plan that is no longer on show.
            holds["full-length"] = False
        plans = {strategy: plan for strategy, plan in self.plans.items() if holds[strategy]}
        return self.model_copy(update={"plans": plans})

    @model_validator(mode="after")
    def _sound(self) -> Self:
        refuse([] if any(map(self.holds, STRATEGIES)) else ["it holds no plan"])
        for strategy, plan in self.plans.items():
            faults = check(self.settings.scenario, plan)[:1]
            refuse([f"its {strategy} plan breaks a rule ({fault})" for fault in faults])
        return self


def _planned_alike(one: Scenario, other: Scenario) -> bool:
    return search_key(one, "short-turn") == search_key(other, "short-turn")


def _with_timetable(settings: Settings, plan: Plan, name: str) -> Settings:
    """An improved timetable is kept as the variant's own, so that opening it needs no search."""
    kept = keep_timetable(Plan.from_dict(plan.to_dict() | {"name": name}), "improved.json")
    changes = {"scenario": settings.scenario.changed(timetable=kept), "shown": OPENING, "improving": None}
    return settings.model_copy(update=changes)


def _with_files_kept(scenario: Scenario) -> Scenario:
    """A variant must outlast a timetable or demand file that is moved or edited, so it takes a copy."""
    if scenario.timetable and Path(scenario.timetable).is_absolute():
        scenario = scenario.changed(
            timetable=keep_timetable(timetable_at(scenario.timetable), scenario.timetable)
        )
    path = Path(scenario.passengers.demand or "")
    if not path.is_absolute():
        return scenario
    return scenario.changed(passengers={"demand": keep_demand(read_bytes(path), path.name)})
