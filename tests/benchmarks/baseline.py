"""The paper's MILP on two free solvers, each stopped once it is as good as a given plan."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from model.optimise.budget import Budget
from model.optimise.highs import Program
from model.optimise.paper.milp import formulate, train_price
from model.optimise.paper.problem import Problem

_ROUNDING = 1e-3


class Run(NamedTuple):
    """`seconds` are the solver's alone: building the model is not held against it."""

    seconds: float
    reached: bool
    best: str


class Baseline:
    """Any plan whose Z is no worse than that of the given pull-outs and deviation counts as reaching it."""

    def __init__(self, scenario, pull_outs, deviation):
        problem = Problem(scenario, "short-turn")
        self._price = train_price(problem)
        self._goal = deviation + self._price * pull_outs + _ROUNDING
        no_hurry = Budget(3600)
        model = formulate(problem, no_hurry)
        self._program = Program(model, no_hurry)
        self._pull_outs = self._program.places(model.pulls_out)

    def on_highs(self, cap):
        highs = self._program.highs
        highs.setOptionValue("time_limit", float(cap))
        highs.setOptionValue("objective_target", self._goal)
        began = time.perf_counter()
        highs.run()
        seconds = time.perf_counter() - began
        if not self._program.found:
            return Run(seconds, False, "no plan")
        return self._run(seconds, highs.getObjectiveValue(), self._program.solution(self._pull_outs).sum())

    def on_scip(self, cap):
        """Raises `ImportError` without the `bench` dependency group."""
        from pyscipopt import Model

        scip = Model()
        scip.hideOutput()
        with TemporaryDirectory() as folder:
            path = str(Path(folder, "paper.mps"))
            self._program.highs.writeModel(path)
            scip.readProblem(path)
        scip.setParams({"limits/time": cap, "limits/primal": self._goal})
        began = time.perf_counter()
        scip.optimize()
        seconds = time.perf_counter() - began
        if not scip.getNSols():
            return Run(seconds, False, "no plan")
        columns = {variable.name: variable for variable in scip.getVars()}
        pull_outs = sum(round(scip.getVal(columns[f"c{column}"])) for column in self._pull_outs)
        return self._run(seconds, scip.getObjVal(), pull_outs)

    def _run(self, seconds, cost, pull_outs):
        deviation = max(0, round(cost - self._price * pull_outs))
        return Run(seconds, cost <= self._goal, f"{pull_outs} at {deviation:,} s")
