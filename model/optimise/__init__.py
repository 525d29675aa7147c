"""The optimiser: the only part of Turnback that knows Pyomo and HiGHS. docs/method.md explains it."""
