"""What can be a side of a comparison. To offer another kind, add a `Source` to `SOURCES`."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from dashboard.reporting.comparing.comparison import Comparison
from dashboard.reporting.comparing.side import ON_SCREEN, Side
from dashboard.reporting.comparing.what_if import WhatIf
from dashboard.reporting.solved import with_demand_of
from dashboard.reporting.wording import STRATEGY_NAMES, plan_name
from dashboard.state.editing.edit_log import solved_beside
from dashboard.state.editing.what_if import BEFORE_INCIDENT, what_if_of
from dashboard.state.imports import store as imports
from dashboard.state.result import Result
from dashboard.state.timetables import EDITED, IMPROVED, LABELS, NAMED, OPENING, PLANNED, solved_of
from dashboard.state.variants import store
from model.core.plan import STRATEGIES, Strategy
from model.validation.errors import InfeasibleError, InputError, TurnbackError

TIMETABLE_ON_SCREEN = "On screen"
# The key of what the edited timetable was made from: after an incident, the timetable just before it.
UNEDITED = "unedited"
# The key of what it was first made from, which is offered only after an incident.
ORIGIN = "origin"
# The key of the timetable in which trains only wait after an incident.
WAITING = "only-waiting"
NO_SECOND_SIDE = (
    "Choose Planned, on the left, to set a plan against this timetable. Or choose a second timetable above: "
    "another day, a plan file or a table of stop times can be imported on the Line screen."
)


class Source(NamedTuple):
    """`offer` gives the label of each of its sides by key, and `find` the side for a key."""

    title: str
    offer: Callable[[], dict[str, str]]
    find: Callable[[str, Result], Side]


def _offer_on_screen() -> dict[str, str]:
    named = {name: LABELS[name] for name in (*NAMED, IMPROVED, EDITED)} | dict.fromkeys(
        (UNEDITED, ORIGIN), "Unedited"
    )
    named[WAITING] = "Only waiting"
    return named | {each: STRATEGY_NAMES[each] for each in STRATEGIES}


def _on_screen(key: str, result: Result) -> Side:
    if named := NAMED.get(key):
        solved = named.find(result.scenario)
        return Side(solved.plan.name or named.label, solved)
    if key == IMPROVED:
        return _improved(result)
    if key in (EDITED, UNEDITED, ORIGIN, WAITING):
        return _edited(key, result)
    if not result.is_searched:
        raise NoSecondSideError(NO_SECOND_SIDE)
    return result.side(_strategy(key))


def _improved(result: Result) -> Side:
    if result.improved is None:
        raise NoSecondSideError("Press Improve, on the left, to set an improved timetable against today's.")
    if result.improved.plan is None:
        raise NoSecondSideError(*(result.improved.note or "").splitlines())
    return Side(LABELS[IMPROVED], result.lead)


def _edited(key: str, result: Result) -> Side:
    if result.edit_log is None:
        raise NoSecondSideError("Choose Edited, on the left, to compare the edited timetable.")
    if key == EDITED:
        return Side(LABELS[EDITED], result.lead)
    if key == WAITING:
        if (what_if := what_if_of(result)) is None:
            raise NoSecondSideError("There is no incident. Set one under What if…, in Edit mode.")
        return Side(plan_name(what_if.waiting.plan), what_if.waiting)
    if key == UNEDITED and (what_if := what_if_of(result)):
        return Side(BEFORE_INCIDENT, what_if.planned)
    return Side(result.edit_log.origin.label, solved_beside(result.scenario, result.edit_log.origin))


def _offer_saved() -> dict[str, str]:
    variants = store.listing().variants
    return {
        f"{strategy}:{key}": _saved_label(variant.name, strategy)
        for strategy in STRATEGIES
        for key, variant in variants.items()
        if variant.holds(strategy)
    }


def _saved(key: str, _result: Result) -> Side:
    kind, _, variant_key = key.partition(":")
    strategy, variant = _strategy(kind), store.load(variant_key)
    if not variant.holds(strategy):
        raise InputError(f"“{variant.name}” has no {strategy} plan.")
    return Side(
        _saved_label(variant.name, strategy), variant.solved(strategy), variant.curves.get(strategy, ())
    )


def _offer_imported() -> dict[str, str]:
    return {key: kept.name for key, kept in imports.listing().items()}


def _imported(key: str, _result: Result) -> Side:
    kept = imports.load(key)
    return Side(kept.name, solved_of(kept.scenario, kept.plan))


SOURCES = {
    "screen": Source("On screen", _offer_on_screen, _on_screen),
    "saved": Source("Saved variants", _offer_saved, _saved),
    "published": Source("Imported timetables", _offer_imported, _imported),
}
# A choice is the name of a source and a key within it.
USUAL_CHOICES = ("screen:short-turn", "screen:full-length")
NAMED_CHOICES = {name: f"screen:{name}" for name in NAMED}
IMPROVED_CHOICE = f"screen:{IMPROVED}"
EDITED_CHOICES = (f"screen:{EDITED}", f"screen:{UNEDITED}")


WAITING_CHOICE = f"screen:{WAITING}"


class NoSecondSideError(InputError):
    """A side is not searched for while another timetable is on show, or Improve has given none."""


def imported_choice(key: str) -> str:
    return f"published:{key}"


def usual_choices(on_show: str | None) -> tuple[str, str]:
    """The sides that Compare opens on, for a value of `stores.ON_SHOW`."""
    if on_show == IMPROVED:
        return IMPROVED_CHOICE, NAMED_CHOICES[OPENING]
    if on_show == EDITED:
        return EDITED_CHOICES
    if on_show == PLANNED:
        return USUAL_CHOICES[0], NAMED_CHOICES[OPENING]
    return (NAMED_CHOICES[on_show], USUAL_CHOICES[0]) if on_show in NAMED_CHOICES else USUAL_CHOICES


def offered(on_show: str | None = None, *, incident: bool = False) -> dict[str, dict[str, str]]:
    """Under each source's title, the label of each choice, for a value of `stores.ON_SHOW`."""
    hidden = [*(() if on_show else NAMED_CHOICES.values()), *[IMPROVED_CHOICE] * (on_show != IMPROVED)]
    hidden += () if on_show == EDITED else EDITED_CHOICES
    hidden += () if on_show == EDITED and incident else [WAITING_CHOICE, f"screen:{ORIGIN}"]
    renamed = {EDITED_CHOICES[1]: BEFORE_INCIDENT} if incident else {}
    groups = {
        source.title: {
            choice: renamed.get(choice, label)
            for key, label in source.offer().items()
            if (choice := f"{name}:{key}") not in hidden
        }
        for name, source in SOURCES.items()
    }
    return {title: choices for title, choices in groups.items() if choices}


def side_of(result: Result, choice: str, other: str) -> Side:
    """The side for a choice, labelled to be told from `other`. Raises a `TurnbackError` if it has no plan.

    A side without demand takes the other's, so that both are measured alike.
    """
    side = _found(result, choice)
    if choice in USUAL_CHOICES and other in USUAL_CHOICES:
        return side
    try:
        facing = _found(result, other)
    except TurnbackError:
        return side
    solved = solved_of(with_demand_of(facing.scenario, side.scenario), side.solved.plan)
    return replace(side, label=_label(choice, side, facing), solved=solved, basis=None)


def comparison_of(result: Result, left: str, right: str) -> Comparison:
    return Comparison(side_of(result, left, right), side_of(result, right, left))


def what_if_between(result: Result, left: str, right: str) -> WhatIf | None:
    """The incident, if there is one and the sides are two of its timetables."""
    own = left != right and {left, right} <= {*EDITED_CHOICES, WAITING_CHOICE}
    return what_if_of(result) if own else None


def sides_of(result: Result, left: str, right: str) -> list[Side]:
    """Those that have a plan, since one alone still makes a chart. With neither, raises the reason."""
    sides, faults = [], []
    for choice, other in ((left, right), (right, left)):
        try:
            sides.append(side_of(result, choice, other))
        except (InfeasibleError, NoSecondSideError) as error:
            faults.append(error)
    if not sides:
        raise faults[0]
    return sides


def _found(result: Result, choice: str) -> Side:
    name, _, key = choice.partition(":")
    if name not in SOURCES:
        raise InputError("Choose a plan to compare.")
    return SOURCES[name].find(key, result)


def _label(choice: str, side: Side, facing: Side) -> str:
    """A timetable goes by its short name, such as "Today". If both have it, the one on screen keeps it."""
    own, theirs = side.solved.plan.name, facing.solved.plan.name
    if choice.startswith("saved:"):
        return side.label
    if own and own != theirs:
        return own
    if choice == USUAL_CHOICES[0]:
        return ON_SCREEN
    if choice in NAMED_CHOICES.values() and side.label == facing.label:
        return TIMETABLE_ON_SCREEN
    return side.label


def _strategy(key: str) -> Strategy:
    return "full-length" if key == "full-length" else "short-turn"


def _saved_label(name: str, strategy: Strategy) -> str:
    return name if strategy == "short-turn" else f"{name}, full-length"
