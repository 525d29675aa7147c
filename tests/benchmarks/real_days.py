"""Plan operators' days afresh, and set each plan against the day that it was imported from.

    python -m tests.benchmarks.real_days [FEED.zip ...] [--time-limit SECONDS] [--workers N]

With no feed named, it takes those in ../shared/data/gtfs. Every rail route is imported with turnarounds of
4:00, on its busiest weekday and on a weekend day next to that, and solved with the import's own settings.
"""

import argparse
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from datetime import timedelta
from functools import partial
from pathlib import Path
from typing import NamedTuple

from model import InfeasibleError, InputError, Plan, Scenario, solve
from model.core.clock import HOUR
from model.core.timetable import service_groups
from model.evaluate.measure import measure
from model.formats.gtfs import list_routes, read_day
from model.formats.importing.exact import import_day
from model.optimise.budget import DEFAULT_TIME_LIMIT
from tests.benchmarks.feeds import FEEDS

TURNAROUND = 240
MAX_HOURS_APART, MAX_DEPARTURES_APART = 0.03, 0.1


class Likeness(NamedTuple):
    """`hours` and `departures` are differences, as shares of the published day's."""

    fleet: int
    published_fleet: int
    hours: float
    departures: float

    @property
    def failures(self):
        tests = {
            "fleet": self.fleet > self.published_fleet,
            "running hours": abs(self.hours) > MAX_HOURS_APART,
            "departures": self.departures > MAX_DEPARTURES_APART,
        }
        return [name for name, failed in tests.items() if failed]

    def __str__(self):
        return (
            f"fleet {self.fleet} against {self.published_fleet}, running hours {self.hours:+.1%}, "
            f"departures {self.departures:.1%} apart"
        )


def imported_days(feeds, kinds=("weekday", "weekend")):
    """A name, "weekday" or "weekend", and the import, for each day that imports."""
    for feed in feeds:
        for route in (each for each in list_routes(feed) if each.is_rail):
            monday = route.busiest_date - timedelta(route.busiest_date.weekday())
            weekdays = [route.busiest_date] if route.busiest_date.weekday() < 5 else []
            weekends = [monday + timedelta(days) for days in (5, 6, -2, -1)]
            for kind, dates in (("weekday", weekdays), ("weekend", weekends)):
                for date in dates if kind in kinds else ():
                    with suppress(InputError):
                        imported = import_day(*read_day(feed, [route.id], date), turnaround=TURNAROUND)
                        yield f"{feed.stem} {route.id} {date}", kind, imported
                        break


def departures(scenario, plan):
    """By section, direction and clock hour."""
    return Counter(
        (section, group.direction, hour)
        for group in service_groups(scenario, plan.services)
        for section, times in zip(group.stretch.sections, group.departures.T, strict=False)
        for hour in (times // HOUR).tolist()
    )


def likeness(scenario, published, plan):
    before, after = (measure(scenario, each) for each in (published, plan))
    theirs, ours = (departures(scenario, each) for each in (published, plan))
    apart = (ours - theirs).total() + (theirs - ours).total()
    return Likeness(
        after.fleet, before.fleet, after.running_hours / before.running_hours - 1, apart / theirs.total()
    )


def outcome(day, time_limit):
    name, kind, tables, services = day
    scenario, published = Scenario.from_dict(tables), Plan.from_dict(services)
    try:
        plan = solve(scenario, time_limit=time_limit)
    except InfeasibleError as error:
        return kind, ["no plan"], f"{name}: {error}"
    found = likeness(scenario, published, plan)
    return kind, found.failures, f"{name}: {len(published.services)} trips, {found}"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("feeds", nargs="*", type=Path, default=sorted(FEEDS.glob("*.zip")))
    parser.add_argument("--time-limit", type=float, default=DEFAULT_TIME_LIMIT)
    parser.add_argument("--workers", type=int, default=1)
    options = parser.parse_args()
    tried, passed, causes = Counter(), Counter(), Counter()
    with ProcessPoolExecutor(options.workers) as pool:
        days = [
            (*day, each.scenario.to_dict(), each.plan.to_dict())
            for *day, each in imported_days(options.feeds)
        ]
        for kind, failures, line in pool.map(partial(outcome, time_limit=options.time_limit), days):
            print(f"{line}: {'fails on ' + ', '.join(failures) if failures else 'passes'}", flush=True)
            tried[kind] += 1
            passed[kind] += not failures
            causes.update(failures)
    for kind, count in tried.items():
        print(f"{kind}: {passed[kind]} of {count} pass")
    print("Failures:", ", ".join(f"{count} on {cause}" for cause, count in causes.most_common()) or "none")


if __name__ == "__main__":
    main()
