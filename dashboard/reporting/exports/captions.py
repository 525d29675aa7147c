"""The words around a train graph that has left the page."""

from dashboard.reporting import wording
from dashboard.reporting.comparing.tables import Table
from dashboard.reporting.solved import Solved
from model.core.clock import clock
from model.validation.phrases import some

# As many as fit on a printed page.
MAX_CONFLICTS_LISTED = 30


def title(solved: Solved) -> str:
    return f"{solved.scenario.name}: {solved.plan.title}"


def marks_key(solved: Solved) -> str:
    """What `marks.marked` has drawn. It may be empty."""
    keys = ["Rings mark conflicts."] * bool(solved.conflicts)
    return " ".join(keys + ["Locked services are shaded yellow."] * bool(solved.locked))


def conflict_table(solved: Solved) -> Table:
    conflicts = solved.conflicts
    rows = [
        (
            "" if each.time is None else clock(each.time, always_seconds=True),
            each.station or "",
            some(each.services, 2),
            each.message,
        )
        for each in conflicts[:MAX_CONFLICTS_LISTED]
    ]
    rest = f" These are the first {len(rows)}; the workbook lists all." * (len(conflicts) > len(rows))
    return Table(
        headings=("Time", "Station", "Services", "Conflict"), rows=rows, note=solved.conflict_statement + rest
    )


def headlines(solved: Solved, *, deviation: bool = True) -> dict[str, str]:
    measures, estimated = solved.measures, " (est.)" * solved.plan.chains_inferred
    shorts = measures.short_services
    return {
        f"Fleet{estimated}": wording.trains(measures.fleet),
        # Without its empty runs a timetable overstates its fleet, and this is the better guide.
        **(
            {f"Most out at once{estimated}": f"{measures.most_out_at_once:,}"}
            if measures.lacks_empty_runs
            else {}
        ),
        f"Pull-outs{estimated}": f"{measures.pull_outs:,}",
        **({"Headway deviation": wording.seconds(measures.deviation)} if deviation else {}),
        "Services": f"{measures.services:,}" + (f" ({shorts:,} short)" if shorts else ""),
        **({"Locked": f"{len(solved.locked):,}"} if solved.locked else {}),
    }
