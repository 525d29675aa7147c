"""Time each kind of edit, beside a check of the same day: `python -m tests.benchmarks.editing`."""

import time
from collections import defaultdict
from random import Random
from statistics import median

from model import Plan, check, load_scenario, solve
from model.editing.timetable.applying import edited
from tests.benchmarks.timetable import busy_day, busy_line
from tests.random_edits import random_edits

EDITS = 200


def time_edits(label, scenario, plan):
    seconds = defaultdict(list)
    for before, edit, after in random_edits(Random(1), scenario, plan, EDITS):
        began = time.process_time()
        edited(scenario, before, edit)
        made = time.process_time()
        check(scenario, after)
        seconds[edit.do].append(made - began)
        seconds["baseline, a check"].append(time.process_time() - made)
    medians = ", ".join(f"{kind} {1000 * median(each):.1f}" for kind, each in sorted(seconds.items()))
    print(f"{label}, {len(plan.services)} trips. Median ms: {medians}")


if __name__ == "__main__":
    line, paper = busy_line(), load_scenario("line4-day")
    time_edits("24 patterns with calls", line, Plan.from_dict(busy_day(line.track)))
    time_edits("Line 4's day", paper, solve(paper, time_limit=1))
