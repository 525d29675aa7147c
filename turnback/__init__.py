"""Turnback's Python API. What is listed here keeps working in later releases; the modules may change."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from turnback.api import (
        Call,
        Imported,
        InfeasibleError,
        InputError,
        Plan,
        Scenario,
        Service,
        TurnbackError,
        Violation,
        check,
        compare,
        delays,
        design,
        import_gtfs,
        import_timetable,
        improve,
        load_plan,
        load_scenario,
        recover,
        solve,
        trade_off,
    )

__version__ = "0.2.0"

__all__ = [
    "Call",
    "Imported",
    "InfeasibleError",
    "InputError",
    "Plan",
    "Scenario",
    "Service",
    "TurnbackError",
    "Violation",
    "check",
    "compare",
    "delays",
    "design",
    "import_gtfs",
    "import_timetable",
    "improve",
    "load_plan",
    "load_scenario",
    "recover",
    "solve",
    "trade_off",
]


def __getattr__(name: str) -> Any:
    """Load the model on first use. The commands import this package before they can catch Ctrl-C."""
    if name in __all__:
        return getattr(import_module("turnback.api"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
