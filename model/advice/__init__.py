"""Where to turn trains, and at what headways, for a given demand. docs/passengers.md explains it."""

from model.advice.options import Advice, Estimate, Option, TurnBack
from model.advice.ranking import advise

__all__ = ["Advice", "Estimate", "Option", "TurnBack", "advise"]
