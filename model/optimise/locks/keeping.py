"""What a timetable's locks hold fixed, and whether they can all hold."""

from collections.abc import Collection, Sequence

from model.core.plan import Plan, Service
from model.core.scenario import Scenario
from model.evaluate.check import Violation, check
from model.evaluate.measure import chains
from model.evaluate.stabling import most_out_at_once
from model.optimise.chaining import chain_numbers, links_of
from model.optimise.trips import Locks
from model.validation.errors import InfeasibleError
from model.validation.phrases import some

# Whether these are kept depends on the unlocked services too.
_OPEN_RULES = frozenset({"depot", "depot-capacity", "balanced", "max-fleet"})
_MAX_CLASHES_NAMED = 6


def conflicts(scenario: Scenario, services: Sequence[Service]) -> list[Violation]:
    """The breaches of the operating rules."""
    return check(scenario, Plan(format=2, services=tuple(services)))


def locks_on(services: Sequence[Service], kept: Collection[int]) -> Locks:
    """The services at these places, and the links that join two of them."""
    place = {at: number for number, at in enumerate(sorted(kept))}
    links = ((place[one], place[other]) for one, other in links_of(services) if {one, other} <= place.keys())
    return Locks(tuple(services[at] for at in place), tuple(links))


def locked_places(services: Sequence[Service]) -> set[int]:
    return {at for at, service in enumerate(services) if service.locked}


def refuse_clashes(scenario: Scenario, services: Sequence[Service]) -> None:
    """Raise `InfeasibleError` if the locked services break a rule whatever the others do."""
    locks = locks_on(services, locked_places(services))
    if not locks.services:
        return
    numbers = chain_numbers((each.departure for each in locks.services), locks.links)
    alone = [each.model_copy(update={"chain": at}) for each, at in zip(locks.services, numbers, strict=True)]
    if clashes := [each for each in conflicts(scenario, alone) if each.rule not in _OPEN_RULES]:
        named = {name for each in clashes for name in each.services}
        names = [each.id for each in alone if each.id in named]
        causes = "".join(f"\n{each.message}" for each in clashes[:_MAX_CLASHES_NAMED])
        raise InfeasibleError(
            f"These locks cannot all hold: {some(names, 20)}. Unlock or change one.{causes}"
        )
    cap, out = (
        scenario.limits.max_fleet,
        most_out_at_once(chains(Plan(format=2, services=tuple(alone))).values()),
    )
    if cap and out > cap:
        raise InfeasibleError(
            f"These locks cannot all hold: {some([each.id for each in alone], 20)}. They keep {out} trains "
            f"out at once, and the fleet cap is {cap}."
        )
