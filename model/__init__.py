"""All that works without a browser. The names below are also those of `turnback`, the Python API."""

from model.core.plan import Plan, Service
from model.core.scenario import Scenario
from model.evaluate.check import Violation, check
from model.formats.scenario_file import load_scenario
from model.optimise.planning import solve, trade_off
from model.validation.errors import InfeasibleError, InputError, TurnbackError

__all__ = [
    "InfeasibleError",
    "InputError",
    "Plan",
    "Scenario",
    "Service",
    "TurnbackError",
    "Violation",
    "check",
    "load_scenario",
    "solve",
    "trade_off",
]
