"""Advice in words, for the page and the command alike."""

from dashboard.reporting.wording import saving
from model.advice import Advice
from model.validation.phrases import counted, listed

_MAX_TURN_BACKS = 6
TURN_BACK_KEY = (
    "Estimates from flows, with no timetable: the most that a day designed to the target load would save of "
    "each figure, beside today's patterns. A timetable of whole trains usually saves less."
)


def screening(advice: Advice) -> str:
    zones = [counted(len(advice.screened), "zone")] if advice.screened else []
    return f"Screened: {listed([*zones, counted(advice.sets_screened, 'set')])} of turning stations."


def savings(advice: Advice) -> str:
    """What the best option saves by turning. A design is also set against the full-length one."""
    best = advice.options[0]
    sentences = [saving(best.fleet, advice.baseline)] if advice.baseline else []
    for each in advice.options[1:] if best.is_designed else ():
        if each.is_designed and each.meets_target and not each.short_patterns:
            sentences.append(f"A full-length day designed for the target load alone needs {each.fleet:,}.")
    return " ".join(sentences)


def turn_back_table(advice: Advice) -> tuple[list[str], list[list[str]]]:
    """The headings, and a row for each of the best new turn-backs that would save anything."""
    useful = [each for each in advice.turn_backs if each.trains or each.train_km or each.running_hours]
    has_km = all(each.train_km is not None for each in useful)
    rows = [
        [
            each.station,
            f"{each.trains:.1f}",
            f"{each.train_km:,.0f}" if has_km else f"{each.running_hours:.1f}",
        ]
        for each in useful[:_MAX_TURN_BACKS]
    ]
    distance = "Train-km" if has_km else "Running hours"
    return ["A new turn-back at", "Trains saved (est.)", f"{distance} saved (est.)"], rows
