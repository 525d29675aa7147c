"""Time boarding and draws on a whole day of Line 4: `python -m tests.benchmarks.passengers`."""

import time

from model import load_scenario, solve
from model.passengers.boarding import board
from model.passengers.sources import demand_for
from model.passengers.uncertainty import draw_loads

DRAWS = 200


def cpu_seconds(work, repeats=1):
    started = time.process_time()
    for _ in range(repeats):
        work()
    return (time.process_time() - started) / repeats


def main():
    scenario = load_scenario("line4-day")
    plan, demand = solve(scenario, time_limit=1), demand_for(scenario)
    day = cpu_seconds(lambda: board(scenario, plan, demand).totals(), repeats=5)
    print(f"One day, with totals: {day * 1000:.0f} ms (target 150 ms)")
    draws = cpu_seconds(lambda: draw_loads(scenario, plan, demand, draws=DRAWS))
    print(f"{DRAWS} draws: {draws:.1f} s (target 5 s)")
    loop = cpu_seconds(lambda: [board(scenario, plan, demand).peak_load_factor for _ in range(DRAWS)])
    print(f"Baseline, a plain loop that boards {DRAWS} days: {loop:.1f} s")


if __name__ == "__main__":
    main()
