"""A timetable in the middle of an edit: its services, and which one each train runs next."""

from collections.abc import Iterable, Iterator
from itertools import count, pairwise

from model.core.fields import LONGEST_NAME
from model.core.plan import Plan, Service
from model.core.scenario import MAX_SERVICES, Scenario
from model.evaluate.measure import chains
from model.evaluate.stabling import fleet_shares
from model.validation.errors import InputError
from model.validation.phrases import some

EDITED = "Edited"


class Draft:
    """`services` are by id, in the plan's order. Their `chain` and `block` are put right by `finished`."""

    def __init__(self, scenario: Scenario, plan: Plan) -> None:
        self.scenario, self._plan = scenario, plan
        self.services = {service.id: service for service in plan.services}
        if len(self.services) < len(plan.services):
            raise InputError("This timetable cannot be edited until each service has an id of its own.")
        self._chains = {number: [each.id for each in train] for number, train in chains(plan).items()}
        self._next = {before: after for ids in self._chains.values() for before, after in pairwise(ids)}
        self._previous = {after: before for before, after in self._next.items()}
        self._first_links = dict(self._next)

    def service(self, name: str) -> Service:
        if name not in self.services:
            raise InputError(f'The timetable has no service "{name}".')
        return self.services[name]

    def unlocked(self, *names: str) -> list[Service]:
        """These services, unless one of them is locked."""
        services = list(map(self.service, names))
        if locked := [service.id for service in services if service.locked]:
            verb, pronoun = ("is", "it") if len(locked) == 1 else ("are", "them")
            raise InputError(f"{some(locked)} {verb} locked. Unlock {pronoun} first.")
        return services

    def unused_ids(self, stem: str) -> Iterator[str]:
        """`stem-1`, `stem-2` and so on, without those that are taken."""
        names = (f"{stem[: LONGEST_NAME - 10]}-{number}" for number in count(1))
        return (name for name in names if name not in self.services)

    def put(self, service: Service) -> None:
        """Add a service, or replace the one that has its id."""
        self.services[service.id] = service

    def remove(self, service: Service) -> None:
        self.cut_before(service)
        self.cut_after(service)
        del self.services[service.id]

    def after(self, service: Service) -> Service | None:
        """What its train runs next."""
        return self.services[self._next[service.id]] if service.id in self._next else None

    def before(self, service: Service) -> Service | None:
        return self.services[self._previous[service.id]] if service.id in self._previous else None

    def rest_of_day(self, service: Service) -> list[Service]:
        """The service, and all that its train runs after it."""
        ids = [service.id]
        while ids[-1] in self._next:
            ids.append(self._next[ids[-1]])
        return [self.services[name] for name in ids]

    def pull_outs(self) -> list[Service]:
        return [service for name, service in self.services.items() if name not in self._previous]

    def pull_ins(self) -> list[Service]:
        return [service for name, service in self.services.items() if name not in self._next]

    def cut_after(self, service: Service) -> None:
        if service.id in self._next:
            del self._previous[self._next.pop(service.id)]

    def cut_before(self, service: Service) -> None:
        if service.id in self._previous:
            del self._next[self._previous.pop(service.id)]

    def join(self, arrival: Service, departure: Service) -> None:
        """Each leaves the partner that it had. `departure` must be the later to leave."""
        self.cut_after(arrival)
        self.cut_before(departure)
        self._next[arrival.id], self._previous[departure.id] = departure.id, arrival.id

    def finished(self) -> Plan:
        """Raises `InputError` if a locked link has not survived."""
        if not self.services:
            raise InputError("A timetable must keep at least one service.")
        if len(self.services) > 2 * MAX_SERVICES:
            raise InputError(f"A timetable can have at most {2 * MAX_SERVICES:,} services.")
        self._number_chains()
        services = tuple(self.services.values())
        plan = Plan(format=2, name=EDITED, chains_inferred=self._plan.chains_inferred, services=services)
        trains = chains(plan).values()
        self._require_locked_links(trains)
        return plan.model_copy(update={"fleet": sum(fleet_shares(self.scenario, trains).values())})

    def _number_chains(self) -> None:
        """A changed chain loses its block name. It has a number that it had, and locked services go first."""
        days = map(self.rest_of_day, self.pull_outs())
        changed = [day for day in days if [each.id for each in day] != self._chains.get(day[0].chain)]
        known = {name: number for number, ids in self._chains.items() for name in ids} if changed else {}
        unused, taken = count(max(self._chains, default=0) + 1), set()
        for day in sorted(changed, key=lambda day: (not any(each.locked for each in day), day[0].departure)):
            had = (known.get(each.id) for each in sorted(day, key=lambda each: not each.locked))
            number = next((each for each in had if each is not None and each not in taken), None)
            number = next(unused) if number is None else number
            taken.add(number)
            for service in day:
                if (service.chain, service.block) != (number, None):
                    self.put(service.model_copy(update={"chain": number, "block": None}))

    def _require_locked_links(self, trains: Iterable[list[Service]]) -> None:
        locked = {each.id for each in self._plan.services if each.locked}
        if len(locked) < 2:
            return
        links = {before.id: after.id for train in trains for before, after in pairwise(train)}
        for before, after in self._first_links.items():
            if before in locked and after in locked and links.get(before) != after:
                raise InputError(
                    f"The link from {before} to {after} is locked, as both services are. Unlock one first."
                )
