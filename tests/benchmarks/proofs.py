"""How soon the bundled cases are proven optimal: `python -m tests.benchmarks.proofs`."""

import time

from model import load_scenario
from model.optimise.budget import Budget
from model.optimise.paper.anytime import search
from tests.benchmarks.published import TABLE_6


def report(name, scenario, limit, *, focus=True):
    started, working, proven = time.monotonic(), time.process_time(), []

    def note(front):
        least = min(scenario.objective_value(deviation, trains) for trains, deviation in front.floor)
        best = front.pick(scenario)
        if least >= scenario.objective_value(best.deviation, best.pull_outs) - 1e-12:
            proven.append(time.monotonic() - started)

    front = search(scenario, "short-turn", Budget(limit), note, focus)
    seconds, work = time.monotonic() - started, time.process_time() - working
    plan = front.plan(front.pick(scenario), scenario)
    print(
        f"{name}, limit {limit} s: {plan.status}, {plan.pull_outs} at {plan.deviation} s"
        + (f"; proof reported at {proven[0]:.1f} s" if proven else "")
        + f"; ended at {seconds:.1f} s ({work:.1f} s of processor time)",
        flush=True,
    )


def main():
    report("line4-b, solve", load_scenario("line4-b"), 10)
    report("line4-b, dashboard", load_scenario("line4-b"), 10, focus=False)
    for weight in TABLE_6:
        objective = {"deviation_weight": weight, "scales": [894, 46]}
        report(f"line4-a, w1 = {weight}", load_scenario("line4-a").changed(objective=objective), 2)
    report("line4-day, solve", load_scenario("line4-day"), 30)


if __name__ == "__main__":
    main()
