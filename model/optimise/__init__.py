"""The optimiser: the only part of Turnback that knows Pyomo and HiGHS. docs/method.md explains it."""

from model.optimise.anytime import search

__all__ = ["search"]
