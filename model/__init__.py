"""Turnback's Python API. What is listed here keeps working in later releases; the modules may change."""

from model.check import Violation, check
from model.errors import InfeasibleError, InputError, TurnbackError
from model.formats.scenario_file import load_scenario
from model.plan import Plan, Service
from model.planning import solve, trade_off
from model.scenario import Scenario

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
