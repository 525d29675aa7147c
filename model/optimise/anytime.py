"""The search from first plan to last."""

from collections.abc import Callable
from dataclasses import replace
from random import Random

from model.budget import Budget
from model.errors import InfeasibleError
from model.front import Front
from model.optimise.archive import Archive
from model.optimise.causes import plain_conflicts
from model.optimise.draft import Draft
from model.optimise.least_deviation import least_deviation
from model.optimise.patterns import varied
from model.optimise.problem import Problem
from model.optimise.timing import Timing
from model.optimise.turns import Turns
from model.plan import Strategy
from model.scenario import Scenario


def search(
    scenario: Scenario,
    strategy: Strategy,
    budget: Budget,
    on_front: Callable[[Front], None] | None = None,
    focus: bool = False,
) -> Front:
    problem = Problem(scenario, strategy)
    if conflicts := list(plain_conflicts(problem)):
        raise InfeasibleError("\n".join(conflicts))
    short, least = least_deviation(problem, budget)
    timing, archive, random = Timing(problem, budget), Archive(), Random(0)
    first = timing.best(short, [])
    assert first
    archive.offer(timing.evened(first))

    def publish(finished: bool = False) -> Front:
        front = Front(strategy, tuple(draft.point for draft in archive.front()), ((2, least),), finished)
        if on_front:
            on_front(front)
        return front

    def attempt(parent: Draft, pull_outs: int, retype: bool, loosen: bool) -> None:
        short = varied(problem, parent.times, parent.short, random) if retype else parent.short
        turns = [Turns.most(terminal, parent.times, short).centred(0.5) for terminal in problem.terminals]
        if loosen:
            at = random.randrange(len(turns))
            terminal = problem.terminals[at]
            turns[at] = turns[at].centred(0.5, replace(terminal, least=terminal.least + 1))
        while sum(each.pull_outs for each in turns) > pull_outs:
            options = [
                ((1 + s.miss) * random.lognormvariate(0, 1), at, s)
                for at, each in enumerate(turns)
                for s in each.savings
            ]
            if not options:
                return
            _, at, saving = min(options)
            turns[at] = turns[at].with_savings(saving)
        if draft := timing.best(short, turns, archive.to_beat(pull_outs)):
            archive.offer(draft)

    publish()
    for _ in range(150):
        if budget.spent():
            break
        last = archive.front()[-1]
        attempt(last, last.pull_outs - 1, False, False)
    publish()
    for _ in range(200):
        if budget.spent():
            break
        parent = random.choice(archive.front())
        attempt(
            parent, parent.pull_outs - random.randrange(2), problem.longest_block > 1, random.random() < 0.3
        )
    for draft in archive.front():
        archive.offer(timing.evened(draft))
    return publish(finished=True)
