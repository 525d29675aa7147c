"""The optimiser against its targets, as Markdown tables. Run it alone, from the project's folder:

    python -m tests.benchmarks.optimiser [PART ...] [--cap SECONDS]

SCIP comes from the `bench` dependency group. Peak memory needs Linux or macOS.
"""

import argparse
import math
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from multiprocessing import get_context
from pathlib import Path
from statistics import median

from model import InfeasibleError, load_scenario, solve, trade_off
from model.core.clock import clock
from model.formats.bundled import bundled_scenarios
from model.optimise.budget import DEFAULT_TIME_LIMIT, Budget, Cancelled
from model.optimise.paper.anytime import search
from tests.benchmarks.baseline import Baseline
from tests.benchmarks.generated import awkward_lines
from tests.benchmarks.published import KNOWN_PLANS, TABLE_6

SHARED_CASES = Path(__file__).resolve().parents[3] / "shared" / "cases"
WEIGHTS = (0.9, 0.7, 0.5, 0.3)
REPEATS = 3
LONG_RUN = 60
TRAINS_SAVED = (2, 4, 8)
COLUMNS = "Work", "Target", "Measured", "Result"


def first_plan(cap):
    """line4-b: at most 68 trains at deviation 0, beside the paper's MILP"""
    scenario = load_scenario("line4-b")
    ours = _seconds_until(scenario, lambda point: point.pull_outs <= 68 and point.deviation == 0, cap)
    yield _timing_row("Fast method", ours, 0.5)
    baseline = Baseline(scenario, pull_outs=68, deviation=0)
    for solver, solve_on in (("HiGHS", baseline.on_highs), ("SCIP", baseline.on_scip)):
        work, target = f"Paper's MILP on {solver}", "100 times as long"
        try:
            run = solve_on(min(60, cap))
        except ImportError:
            yield work, target, "PySCIPOpt is not installed", "not run"
            continue
        ratio = run.seconds / ours
        outcome = "there after" if run.reached else "not there after"
        measured = f"{outcome} {run.seconds:.1f} s, {ratio:.0f} times as long; best: {run.best}"
        shortfall = f"missed by {100 - ratio:.0f} times" if run.reached else "not shown within the cap"
        yield work, target, measured, "met" if ratio >= 100 else shortfall


def day(cap):
    """line4-day: first plan"""
    yield _timing_row("First plan", _seconds_until(load_scenario("line4-day"), lambda point: True, cap), 1)


def first_front(cap):
    """line4-b: first front, to 20% fewer trains"""
    seconds = _seconds_until(load_scenario("line4-b"), lambda point: point.pull_outs <= 0.8 * 68, cap)
    yield _timing_row("From 68 trains to 54", seconds, 2)


def known(cap):
    """The front after 10 s, against the known plans"""
    for (name, strategy), plans in KNOWN_PLANS.items():
        path = SHARED_CASES / f"{name}.toml"
        if name not in bundled_scenarios() and not path.exists():
            yield f"{name}, {strategy}", "", "../shared is absent", "not run"
            continue
        scenario = load_scenario(name if name in bundled_scenarios() else path)
        found = _front(scenario, strategy, min(DEFAULT_TIME_LIMIT, cap))
        yield from _cost_rows(f"{name}, {strategy}", scenario, found, plans)


def fleet(cap):
    """The curve by fleet after 10 s, against a search for each fleet alone (`--max-fleet N --weight 1`)"""
    limit = min(DEFAULT_TIME_LIMIT, cap)
    for scenario in (load_scenario("line4-day"), *awkward_lines()):
        curve = trade_off(scenario, time_limit=limit, by="fleet")
        for most in (curve[0].fleet - saved for saved in TRAINS_SAVED):
            capped = scenario.changed(objective={"deviation_weight": 1}, limits={"max_fleet": most})
            ours = min((plan.deviation for plan in curve if plan.fleet <= most), default=math.inf)
            try:
                alone = solve(capped, time_limit=limit).deviation
            except InfeasibleError:
                continue
            yield (
                f"{scenario.name}, fleet {most}",
                f"{alone:,} s",
                f"{ours:,} s",
                _verdict((ours, alone, "s")),
            )


def gaps(cap):
    """line4-a with scales 894 and 46: the proven gap, (Z - bound) / |Z|, beside the paper's Table 6"""
    for weight, (paper_seconds, paper_gap) in TABLE_6.items():
        scenario = load_scenario("line4-a").changed(
            objective={"deviation_weight": weight, "scales": [894, 46]}
        )
        limit = 10 if weight >= 0.5 else 60
        plan, seconds = _timed(solve, scenario, time_limit=min(limit, cap))
        gap = (plan.objective - plan.bound) / abs(plan.objective)
        yield (
            f"w1 = {weight} (paper: {paper_gap:.2%} in {paper_seconds} s)",
            f"2.03% in {limit} s",
            f"{gap:.2%} in {seconds:.1f} s; {plan.pull_outs} at {plan.deviation:,} s; Z {plan.objective:.4f}",
            _verdict((100 * gap, 2.03, "points"), (seconds, limit, "s")),
        )


def large(cap):
    """2,900 services each way: line4-day ten times over, then a quiet tail"""
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as fresh_process:
        services, plan, least, seconds, gigabytes = fresh_process.submit(_solve_ten_days, cap).result()
    yield _timing_row(f"A checked plan for {services:,} services each way", seconds, 40)
    yield "Peak memory", "2 GB", f"{gigabytes:.2f} GB", _verdict((gigabytes, 2, "GB"))
    # "Near" is taken as a second for each service, since the least may be 0.
    yield (
        "Deviation",
        f"within {2 * services:,} s of the proven least, {least:,} s",
        f"{plan.deviation:,} s, with {plan.pull_outs} pull-outs",
        _verdict((plan.deviation - least, 2 * services, "s")),
    )


def generated(cap):
    """Generated lines: the front after 10 s, against a run with a limit of 60 s"""
    for scenario in awkward_lines():
        found = _front(scenario, "short-turn", min(DEFAULT_TIME_LIMIT, cap))
        yield from _cost_rows(
            scenario.name, scenario, found, _front(scenario, "short-turn", min(LONG_RUN, cap))
        )


PARTS = {
    part.__name__.replace("_", "-"): part
    for part in (first_plan, day, first_front, known, fleet, gaps, large, generated)
}


def _seconds_until(scenario, wanted, cap):
    """The median time until the search reports a wanted point; infinite if it never does."""

    def once():
        budget, moments = Budget(min(DEFAULT_TIME_LIMIT, cap)), []

        def watch(front):
            if any(map(wanted, front.points)):
                moments.append(time.perf_counter())
                budget.cancel()

        began = time.perf_counter()
        with suppress(Cancelled):
            search(scenario, "short-turn", budget, watch)
        return min(moments, default=math.inf) - began

    return median(once() for _ in range(REPEATS))


def _front(scenario, strategy, seconds):
    """Deviation by pull-outs, of plans that have passed the checker."""
    front = search(scenario, strategy, Budget(seconds))
    plans = (front.plan(point, scenario) for point in front.points)
    return {plan.pull_outs: plan.deviation for plan in plans}


def _cost_rows(work, scenario, found, reference):
    """Cost is pull-outs, plus deviation above the least over the price of a train."""
    least = min(*found.values(), *reference.values())
    for weight in WEIGHTS:
        price = scenario.changed(objective={"deviation_weight": weight}).train_price
        (ours, our_plan), (theirs, their_plan) = (
            min(
                (pull_outs + (deviation - least) / price, f"{pull_outs} at {deviation:,} s")
                for pull_outs, deviation in plans.items()
            )
            for plans in (found, reference)
        )
        excess = ours / theirs - 1
        yield (
            f"{work}, w1 = {weight}",
            f"within 1% of {theirs:.2f} ({their_plan})",
            f"{ours:.2f} ({our_plan}), {excess:+.2%}",
            _verdict((100 * excess, 1, "points")),
        )


def _solve_ten_days(cap):
    import resource

    one_day = load_scenario("line4-day")
    length = one_day.end - one_day.start
    intervals = [
        {**table, "start": clock(interval.start + shift), "end": clock(interval.end + shift)}
        for shift in range(0, 10 * length, length)
        for interval, table in zip(one_day.intervals, one_day.to_dict()["interval"], strict=True)
    ]
    ten_days = one_day.changed(interval=intervals)
    tail_end = ten_days.end + 600 * (2900 - ten_days.total_services // 2)
    tail = {"start": clock(ten_days.end), "end": clock(tail_end), "area2_headway": 600, "area1_headway": 600}
    scenario = one_day.changed(interval=[*intervals, tail], objective={"deviation_weight": 1})
    plan, seconds = _timed(solve, scenario, time_limit=min(30, cap))
    least = round(plan.bound * scenario.scales[0])
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return scenario.total_services // 2, plan, least, seconds, peak / 1e9


def _timed(function, *arguments, **keywords):
    began = time.perf_counter()
    return function(*arguments, **keywords), time.perf_counter() - began


def _timing_row(work, seconds, target):
    if seconds == math.inf:
        return work, f"{target} s", "never reached", "missed"
    return work, f"{target} s", f"{seconds:.2f} s", _verdict((seconds, target, "s"))


def _verdict(*figures):
    """Each figure is what was measured, the most that it may be, and its unit."""
    misses = [f"{measured - most:.2f} {unit}" for measured, most, unit in figures if measured > most]
    return f"missed by {' and '.join(misses)}" if misses else "met"


def _print_row(cells):
    print("|", " | ".join(cells), "|", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)}; default: all")
    parser.add_argument(
        "--cap", type=float, default=math.inf, help="cut every time limit to this, for a trial"
    )
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    if options.cap < math.inf:
        print(f"A trial: no time limit is above {options.cap:g} s, so these are not the figures to publish.")
    # Once unmeasured, so that every figure is warm.
    solve(load_scenario("line4-a"), time_limit=0.5)
    for name in options.parts or PARTS:
        print(f"\n### {PARTS[name].__doc__}\n")
        for row in (COLUMNS, ["---"] * len(COLUMNS)):
            _print_row(row)
        for row in PARTS[name](options.cap):
            _print_row(row)


if __name__ == "__main__":
    main()
