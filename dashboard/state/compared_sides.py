"""What can be a side of a comparison. To offer another kind, add a `Source` to `SOURCES`."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from dashboard.reporting.comparing.comparison import Comparison
from dashboard.reporting.comparing.side import ON_SCREEN, TODAY, Side
from dashboard.reporting.solved import Solved
from dashboard.reporting.wording import STRATEGY_NAMES
from dashboard.state.feeds import imports
from dashboard.state.result import Result
from dashboard.state.variants import store
from model.core.plan import STRATEGIES, Plan, Strategy
from model.core.published import Published
from model.core.scenario import Scenario
from model.validation.errors import InputError


class Source(NamedTuple):
    """`offer` gives the label of each of its sides by key, and `find` the side for a key."""

    title: str
    offer: Callable[[], dict[str, str]]
    find: Callable[[str, Result], Side]


def _on_screen(key: str, result: Result) -> Side:
    strategy = _strategy(key)
    return Side(STRATEGY_NAMES[strategy], result.solved(strategy), result.curve(strategy))


def _offer_saved() -> dict[str, str]:
    variants = store.listing().variants
    return {
        f"{strategy}:{key}": _saved_label(variant.name, strategy)
        for strategy in STRATEGIES
        for key, variant in variants.items()
        if strategy in variant.plans
    }


def _saved(key: str, _result: Result) -> Side:
    kind, _, variant_key = key.partition(":")
    strategy, variant = _strategy(kind), store.load(variant_key)
    if strategy not in variant.plans:
        raise InputError(f"“{variant.name}” has no {strategy} plan.")
    solved = _solved(variant.settings.scenario, variant.plans[strategy])
    return Side(_saved_label(variant.name, strategy), solved, variant.curves.get(strategy, ()))


def _offer_published() -> dict[str, str]:
    return {key: _published_label(kept.published) for key, kept in imports.listing().items()}


def _published(key: str, _result: Result) -> Side:
    kept = imports.load(key)
    return Side(_published_label(kept.published), _solved(kept.scenario, kept.plan))


SOURCES = {
    "screen": Source("On screen", lambda: {each: STRATEGY_NAMES[each] for each in STRATEGIES}, _on_screen),
    "saved": Source("Saved variants", _offer_saved, _saved),
    "published": Source("Published timetables", _offer_published, _published),
}
# A choice is the name of a source and a key within it.
USUAL_CHOICES = ("screen:short-turn", "screen:full-length")


def published_choice(key: str) -> str:
    return f"published:{key}"


def offered() -> dict[str, dict[str, str]]:
    """Under each source's title, the label of each choice."""
    groups = {
        source.title: {f"{name}:{key}": label for key, label in source.offer().items()}
        for name, source in SOURCES.items()
    }
    return {title: choices for title, choices in groups.items() if choices}


def side_of(result: Result, choice: str, other: str) -> Side:
    """The side for a choice, labelled to be told from `other`. Raises a `TurnbackError` if it has no plan."""
    name, _, key = choice.partition(":")
    if name not in SOURCES:
        raise InputError("Choose a plan to compare.")
    side = SOURCES[name].find(key, result)
    if name == "published" and not other.startswith(name):
        return replace(side, label=TODAY)
    return (
        replace(side, label=ON_SCREEN) if choice == USUAL_CHOICES[0] and other not in USUAL_CHOICES else side
    )


def comparison_of(result: Result, left: str, right: str) -> Comparison:
    return Comparison(side_of(result, left, right), side_of(result, right, left))


def _strategy(key: str) -> Strategy:
    return "full-length" if key == "full-length" else "short-turn"


def _saved_label(name: str, strategy: Strategy) -> str:
    return name if strategy == "short-turn" else f"{name}, full-length"


def _published_label(published: Published) -> str:
    return f"Published {published.date}: {published.route}"


@lru_cache(maxsize=8)
def _solved(scenario: Scenario, plan: Plan) -> Solved:
    """Shared between views, so that passengers are boarded once."""
    return Solved(scenario, plan)
