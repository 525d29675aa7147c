"""The words above a train graph that has left the page."""

from dashboard.reporting import wording
from dashboard.reporting.solved import Solved


def title(solved: Solved) -> str:
    return f"{solved.scenario.name}: {solved.plan.title}"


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
    }
