"""The words above a train graph that has left the page."""

from dashboard.reporting import wording
from dashboard.reporting.solved import Solved


def title(solved: Solved) -> str:
    return f"{solved.scenario.name}: {solved.plan.title}"


def headlines(solved: Solved) -> dict[str, str]:
    plan, shorts = solved.plan, solved.measures.short_services
    return {
        "Fleet": wording.trains(solved.measures.fleet),
        "Pull-outs": f"{solved.measures.pull_outs:,}",
        "Headway deviation": wording.seconds(solved.measures.deviation),
        "Services": f"{len(plan.services):,}" + (f" ({shorts:,} short)" if shorts else ""),
    }
