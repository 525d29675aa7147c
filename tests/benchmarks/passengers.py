"""Time boarding and draws on Line 4, and advice on Bengaluru: `python -m tests.benchmarks.passengers`."""

import time
from pathlib import Path

import numpy as np

from model import load_scenario, solve
from model.advice import advise
from model.advice.zones.screening import Need, allowed_zones
from model.advice.zones.trials import best_trial
from model.formats.demand.sources import demand_for, load_demand
from model.optimise.budget import Budget
from model.passengers.boarding import board
from model.passengers.uncertainty import draw_loads

DRAWS = 200
ZONES_IN_BASELINE = 10
SHARED = Path(__file__).parents[3] / "shared"


def cpu_seconds(work, repeats=1):
    started = time.process_time()
    for _ in range(repeats):
        work()
    return (time.process_time() - started) / repeats


def time_boarding():
    scenario = load_scenario("line4-day")
    plan, demand = solve(scenario, time_limit=1), demand_for(scenario)
    day = cpu_seconds(lambda: board(scenario, plan, demand).totals(), repeats=5)
    print(f"One day, with totals: {day * 1000:.0f} ms")
    draws = cpu_seconds(lambda: draw_loads(scenario, plan, demand, draws=DRAWS))
    print(f"{DRAWS} draws: {draws:.1f} s")
    loop = cpu_seconds(lambda: [board(scenario, plan, demand).peak_load_factor for _ in range(DRAWS)])
    print(f"Baseline, a plain loop that boards {DRAWS} days: {loop:.1f} s")


def time_advice():
    if not SHARED.is_dir():
        print("Advice: skipped, since the public counts are not in ../shared")
        return
    scenario = load_scenario(SHARED / "cases/purple-day.toml").changed(passengers={"demand_times": "exit"})
    demand = load_demand(scenario, SHARED / "data/demand/purple_od_2025-08-12.csv").demand
    zones, started = allowed_zones(scenario.line), time.perf_counter()
    advice = cpu_seconds(lambda: advise(scenario, demand, Budget()))
    elapsed = time.perf_counter() - started
    print(f"Advice on {len(zones)} zones: {elapsed:.1f} s, {advice:.1f} s of processor time")
    need, margins = Need(scenario, demand), np.ones(len(scenario.intervals))
    sample = zones[:: len(zones) // ZONES_IN_BASELINE][:ZONES_IN_BASELINE]
    each = cpu_seconds(lambda: [best_trial(need, need.candidate(zone, margins), Budget()) for zone in sample])
    print(f"Baseline, solving every zone, scaled from {len(sample)}: {each / len(sample) * len(zones):.0f} s")


if __name__ == "__main__":
    time_boarding()
    time_advice()
