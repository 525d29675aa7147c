"""Import every rail route of some feeds exactly, and check each against the feed's own files.

    python -m tests.benchmarks.feeds [FEED.zip ...]

With no feed named, it takes those in ../shared/data/gtfs. It fails if any import is wrong.
"""

import csv
import io
import sys
from collections import Counter
from pathlib import Path

from model.core.clock import parse_clock
from model.evaluate.check import check
from model.formats.gtfs import list_routes, read_day
from model.formats.importing.exact import import_day
from model.formats.timetables.stop_times_file import stop_times_csv
from model.validation.errors import InputError
from tests.benchmarks.raw_feed import RawFeed

FEEDS = Path(__file__).parents[3] / "shared" / "data" / "gtfs"


def selections(feed):
    """Each rail route alone, and each line of several routes, with its date."""
    routes = [route for route in list_routes(feed) if route.is_rail]
    lines = {tuple(sorted((route.id, *route.together))) for route in routes if route.together}
    return [((route.id,), route.busiest_date) for route in routes] + [(line, None) for line in sorted(lines)]


def export_faults(imported):
    content = stop_times_csv(imported.scenario, imported.plan)
    rows = csv.DictReader(io.StringIO(content.decode("utf-8-sig")))
    written = Counter(
        (row["service"], row["station"], parse_clock(row["arrival"]), parse_clock(row["departure"]))
        for row in rows
    )
    calls = Counter((service.id, *call) for service in imported.plan.services for call in service.calls)
    return [f"the CSV export differs at {call}" for call in (written - calls) + (calls - written)]


def outcome(feed, raw, routes, date):
    try:
        day, notes = read_day(feed, routes, date)
        imported = import_day(day, notes)
    except InputError as error:
        return "refused", error.faults[0]
    faults = [
        *raw.faults(routes, day.name[-10:], imported),
        *map(str, check(imported.scenario, imported.plan)),
        *export_faults(imported),
    ]
    if faults:
        return "wrong", f"{len(faults)} faults, such as: {faults[0]}"
    return (
        "kept exactly",
        f"{imported.trips} trips, fleet {imported.plan.fleet}, {len(imported.doubts)} doubts",
    )


def main(feeds):
    counts = {"routes alone": Counter(), "lines of several routes": Counter()}
    for feed in feeds:
        raw = RawFeed(feed)
        for routes, date in selections(feed):
            result, detail = outcome(feed, raw, routes, date)
            counts["lines of several routes" if routes[1:] else "routes alone"][result] += 1
            print(f"{feed.stem} {' + '.join(routes)}: {result}: {detail}", flush=True)
    for kind, found in counts.items():
        results = ", ".join(f"{found[result]} {result}" for result in ("kept exactly", "refused", "wrong"))
        print(f"{found.total()} {kind}: {results}")
    return any(found["wrong"] for found in counts.values())


if __name__ == "__main__":
    chosen = [Path(name) for name in sys.argv[1:]] or sorted(FEEDS.glob("*.zip"))
    sys.exit(main(chosen) if chosen else f"There are no feeds in {FEEDS}; name some")
