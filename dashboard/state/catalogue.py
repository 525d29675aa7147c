"""The scenarios that the server offers, and the one way in for a scenario from the browser."""

from typing import Any

from flask import current_app

from model.core.scenario import Scenario
from model.formats.bundled import DEFAULT_SCENARIO, bundled_scenarios
from model.formats.demand.store import is_kept
from model.formats.scenario_file import load_scenario
from model.validation.errors import InputError

OWN = "own"


class Catalogue:
    """The bundled scenarios, led by the user's own if there is one. `opening` names the first one shown."""

    def __init__(self, own: Scenario | None = None) -> None:
        self.scenarios = {name: load_scenario(name) for name in bundled_scenarios()}
        self.opening = DEFAULT_SCENARIO
        if own is not None:
            self.opening = next((name for name, each in self.scenarios.items() if each == own), OWN)
            if self.opening == OWN:
                self.scenarios = {OWN: own, **self.scenarios}

    def accept(self, data: Any) -> Scenario:
        """Validate what a browser sent. Its demand is an upload, or one that the server began with."""
        scenario = Scenario.from_dict(data)
        demand = scenario.passengers.demand
        offered = {each.passengers.demand for each in self.scenarios.values()}
        if demand is not None and demand not in offered and not is_kept(demand):
            raise InputError(
                f'passengers > demand: "{demand}" is not open in this dashboard; '
                "start Turnback with the scenario file that names it"
            )
        return scenario


def catalogue() -> Catalogue:
    """The catalogue of the app that is answering the present request."""
    return current_app.config["CATALOGUE"]
