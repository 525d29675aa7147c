"""Gates' running counters, whose rise from one reading to the next is the count."""

from collections import defaultdict
from itertools import pairwise
from statistics import median

from model.core.clock import DAY, HOUR
from model.formats.demand.days import dates_of
from model.formats.demand.records import Layout, Record
from model.formats.tables.account import Account
from model.validation.phrases import counted

_OPTIONS = {"counts": "Passengers in each band", "running": "Running counters: use their rise"}
# How many usual rises the first readings must be, for counters to be possible and to be certain.
_POSSIBLE, _CERTAIN = 8, 30


def from_counters(layout: Layout, account: Account, prefix: str) -> bool:
    """If the entries and exits are running counters, put their rises in their place."""
    dates = dates_of({each.day for each in layout.records})
    series: dict[object, list[tuple[int, Record]]] = defaultdict(list)
    for each in layout.records:
        if each.period:
            moment = each.period[0] + (DAY * dates[each.day].toordinal() if each.day in dates else 0)
            series[each.origin, each.destination, each.groups].append((moment, each))
    runs = [sorted(run, key=lambda reading: reading[0]) for run in series.values() if len(run) > 1]
    if not runs:
        return False
    guess, doubt = _likeliest(runs)
    if account.decide(f"{prefix}counters", "What are the numbers?", _OPTIONS, guess, doubt) == "counts":
        return False
    layout.records, lost = [], 0
    for (then, before), (now, after) in (pair for run in runs for pair in pairwise(run)):
        if before.period and after.passengers >= before.passengers and 0 < now - then < DAY / 2:
            band = before.period[0], before.period[0] + now - then
            layout.records.append(
                before._replace(period=band, passengers=after.passengers - before.passengers)
            )
        else:
            lost += 1
    layout.notes.append(
        "The numbers are running counters, so each band has the rise from one reading to the next."
    )
    if lost:
        account.leave_out(counted(lost, "rise"), "the counter went back, or was not read for 12 hours")
    return True


def _likeliest(runs: list[list[tuple[int, Record]]]) -> tuple[str, str]:
    rises = [later.passengers - one.passengers for run in runs for (_, one), (_, later) in pairwise(run)]
    rising, readings = [rise for rise in rises if rise > 0], median(map(len, runs))
    if readings < 3 or len(rising) < len(rises) / 2 or sum(rise < 0 for rise in rises) > len(rises) / 20:
        return "counts", ""
    height = median(run[0][1].passengers for run in runs) / median(rising)
    if height >= _CERTAIN and readings > 3:
        return "running", ""
    # Real counts do not rise all day.
    if height >= _POSSIBLE or median(run[-1][0] - run[0][0] for run in runs) >= 6 * HOUR:
        return "counts", "The numbers only ever rise, so they may be running counters and not counts."
    return "counts", ""
