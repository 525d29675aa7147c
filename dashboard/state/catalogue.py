"""The scenarios that the server offers, and the one way in for a scenario from the browser."""

from operator import attrgetter
from typing import Any

from flask import current_app

from model.core.scenario import Scenario
from model.formats.bundled import DEFAULT_SCENARIO, bundled_scenarios
from model.formats.demand.sources import demand_for
from model.formats.kept_files import is_kept
from model.formats.plan_file import timetable_for
from model.formats.scenario_file import load_scenario
from model.validation.errors import InputError
from model.validation.setting_names import place

OWN = "own"
_NAMED_FILES = {"passengers > demand": attrgetter("passengers.demand"), "timetable": attrgetter("timetable")}


class Catalogue:
    """The bundled scenarios, led by the user's own if there is one. `opening` names the first one shown."""

    def __init__(self, own: Scenario | None = None) -> None:
        self.scenarios = {name: load_scenario(name) for name in bundled_scenarios()}
        self.opening = DEFAULT_SCENARIO
        if own is not None:
            self.opening = next((name for name, each in self.scenarios.items() if each == own), OWN)
            if self.opening == OWN:
                self.scenarios = {OWN: own, **self.scenarios}

    @property
    def opening_scenario(self) -> Scenario:
        return self.scenarios[self.opening]

    def accept(self, data: Any) -> Scenario:
        """Validate what a browser sent. It may name only uploads, and files that the server began with."""
        scenario = Scenario.from_dict(data)
        for key, named in _NAMED_FILES.items():
            name = named(scenario)
            if name is not None and not is_kept(name) and name not in map(named, self.scenarios.values()):
                raise InputError(
                    f'{place(key)}: "{name}" is not open in this dashboard; '
                    "start Turnback with the scenario file that names it"
                )
        return scenario

    def within_reach(self, scenario: Scenario) -> tuple[Scenario, dict[str, InputError]]:
        """The scenario less any file that this dashboard cannot use, and why: by "timetable" or "demand"."""
        bare = scenario.changed(timetable=None, passengers={"demand": None})
        lacking = {}
        for key, tables, read in (
            ("timetable", {"timetable": scenario.timetable}, timetable_for),
            ("demand", {"passengers": {"demand": scenario.passengers.demand}}, demand_for),
        ):
            try:
                read(fuller := self.accept(bare.changed(**tables).to_dict()))
                bare = fuller
            except InputError as error:
                lacking[key] = error
        return bare, lacking


def catalogue() -> Catalogue:
    """The catalogue of the app that is answering the present request."""
    return current_app.config["CATALOGUE"]
