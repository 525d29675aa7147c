"""One move of the search: change a draft's types or connections, and time it anew."""

from hashlib import blake2b

import numpy as np

from model.core.arrays import Flags, Ints
from model.optimise.paper.archive import Archive
from model.optimise.paper.connecting import Connector, FleetConnector
from model.optimise.paper.depot_profile import DepotProfile, is_free, relaxed
from model.optimise.paper.draft import Draft
from model.optimise.paper.effort import STEPS_TO_CONNECT, STEPS_TO_REPLAN, STEPS_TO_TIME, local_price
from model.optimise.paper.patterns import Patterns
from model.optimise.paper.problem import Problem
from model.optimise.paper.replanning import Replanner, Terms
from model.optimise.paper.zone_timing import ZoneTiming
from model.optimise.turns import Turns

# How much worse than the best a draft may typically be and still be searched on from: some seconds, and a
# share of what a train costs there, up to a limit.
_TOLERANCE_SECONDS, _TOLERANCE_TRAINS, _MAX_TOLERANCE_SECONDS = 25, 0.25, 500
# The tolerance doubles after this many moves without a gain, to climb out of a dead end.
_PATIENCE = 50
_MAX_DRAWS, _MAX_DRAWS_AFTER_REPLAN = 4, 2
_MAX_TRIES_FROM_ABOVE = 3
# For the running share of profiles whose times needed more trains. Under 1, so that some are always tried.
_LEARNING_RATE, _MAX_MISLED = 0.1, 0.97
# The chances of each kind of move, given that those before it were not taken.
_REPLAN, _SPLICE, _RETYPE = 0.8, 0.12, 0.8
# Only the peaks decide the fleet, so more goes to small changes near them.
_REPLAN_BY_FLEET = 0.3
# A replan's terms are drawn from these.
_STEPS_SECONDS, _PENALTIES, _MARGINS_SECONDS = (10, 20, 40, 40, 60), (0.3, 0.5, 1, 2), (-15, 0, 15, 30)


class Moves:
    """`steps` counts the work done, and `idle` the moves since the last gain."""

    def __init__(self, problem: Problem, timing: ZoneTiming, archive: Archive) -> None:
        self._problem, self._timing, self._archive = problem, timing, archive
        self._random = np.random.default_rng(0)
        self._patterns, self._replanner = Patterns(problem, self._random), Replanner(problem, self._random)
        self._connector = (FleetConnector if problem.by_fleet else Connector)(problem, self._random)
        self._misled = 0.0
        self._tried: set[bytes] = set()
        self._carried: dict[tuple[int, bool], tuple[Draft, int]] = {}
        self.steps, self.idle = 0.0, 0
        self._replan_chance = _REPLAN_BY_FLEET if problem.by_fleet else _REPLAN
        self._can_retype = problem.longest_block > 1 and min(map(len, problem.ways.values())) > 2

    def from_above(self, trains: int) -> None:
        """Save a train on the draft with one more."""
        parent = self._archive.recent(trains + 1)
        self._attempt(parent.times, parent.short, trains)

    def carry(self, trains: int, *, downward: bool) -> bool:
        """Move from the draft next above or below, unless it has had its tries. Whether it did."""
        parent = self._archive.recent(trains + (1 if downward else -1))
        last, tries = self._carried.get((trains, downward), (None, 0))
        tries = tries + 1 if last is parent else 1
        if tries > (_MAX_TRIES_FROM_ABOVE if downward else 1):
            return False
        self._carried[trains, downward] = parent, tries
        self._attempt(parent.times, parent.short, trains, loosen=not downward)
        return True

    def at_random(self, trains: int, price: float) -> None:
        """`price` is about what a train costs in deviation at these trains."""
        recent, chance = self._archive.recent, self._random.random
        if chance() < self._replan_chance and self._can_retype:
            return self._replan(recent(trains + (chance() < 0.2)), trains)
        if chance() < _SPLICE and self._can_retype:
            pair = recent(trains), recent(trains + int(self._random.choice([-3, -2, -1, 1, 2, 3])))
            if spliced := self._patterns.spliced(*(pair if chance() < 0.5 else pair[::-1])):
                return self._attempt(*spliced, trains)
        if chance() < _RETYPE and self._can_retype:
            parent = recent(trains + (chance() < 0.3))
            return self._attempt(
                parent.times, self._patterns.varied(parent, price), trains, loosen=chance() < 0.2
            )
        if chance() < 0.4:
            parent = recent(trains)
            return self._attempt(parent.times, parent.short, trains, loosen=chance() < 0.7)
        return self.from_above(trains) if chance() < 0.5 else self._from_below(trains)

    def partnered(self, draft: Draft) -> Draft:
        """A draft near this one in which no short service needs a depot that is not there."""
        short = self._patterns.partnered(draft.times, draft.short, leeway=0)
        timed = self._timing.best(short, self._connector.allowed(draft.times, short))
        assert timed, "the draft's own times make these connections"
        return timed

    def toward_soundness(self, parent: Draft, *, retype: bool) -> None:
        """Take a train off an unsound draft's excess, or change its types so that a later step can."""
        connector, chance = self._connector, self._random.random
        short = (
            self._patterns.varied(parent, parent.deviation / parent.fleet)
            if retype and self._can_retype
            else parent.short
        )
        turns = connector.needed(connector.allowed(parent.times, short, loosen=retype and chance() < 0.3))
        turns = connector.within_caps(turns, parent.excess - (not retype or chance() < 0.5))
        self.steps += STEPS_TO_CONNECT + STEPS_TO_TIME
        if turns and (draft := self._timing.best(short, turns)):
            self._archive.offer(draft)

    def toward_targets(self, price: float) -> None:
        """Seek less deviation at any cost in trains, where the rules have pushed it above the least."""
        connector, chance = self._connector, self._random.random
        parent = self._archive.recent(self._problem.size)
        short = (
            self._patterns.varied(parent, price) if self._can_retype and chance() < _RETYPE else parent.short
        )
        turns = connector.needed(connector.allowed(parent.times, short, loosen=chance() < 0.3))
        self.steps += STEPS_TO_CONNECT + STEPS_TO_TIME
        self.idle += 1
        if turns := connector.within_caps(turns):
            self._offer(self._timing.best(short, turns, self._cutoff(self._problem.size)))

    def _from_below(self, trains: int) -> None:
        """Give a train back to the draft with one fewer."""
        parent = self._archive.recent(trains - 1)
        self._attempt(parent.times, parent.short, trains, loosen=True)

    def _replan(self, parent: Draft, trains: int) -> None:
        """Plan one direction anew for these trains, and then mostly the other to suit it."""
        connector, random, chance = self._connector, self._random, self._random.random
        times, short = parent.times, parent.short
        turns = connector.allowed(times, short, loosen=chance() < 0.3, rough=True)
        profiles = [DepotProfile.of(each) for each in connector.within(turns, trains)]
        if profiles and chance() < 0.15:
            giver, taker = random.permutation(len(profiles))[:2]
            profiles[giver], profiles[taker] = profiles[giver].raised(-1), profiles[taker].raised(1)
        first, second = (self._problem.ways[way] for way in random.permutation(["up", "down"]))
        both = chance() < 0.8
        # Where short services turn tightly, neither direction can change unless one is let off its windows.
        terms = self._terms(leniency=10 if both and chance() < 0.25 else 1)
        times, short = self._replanner.replanned(times, short, profiles, first, terms)
        self.steps += STEPS_TO_CONNECT + STEPS_TO_REPLAN * (1 + both)
        if both:
            times, short = self._replanner.replanned(times, short, profiles, second, self._terms(leniency=1))
        self._attempt(times, self._patterns.partnered(times, short), trains, replanned=True)

    def _terms(self, leniency: float) -> Terms:
        step, penalty, margin = map(self._random.choice, (_STEPS_SECONDS, _PENALTIES, _MARGINS_SECONDS))
        return Terms(int(step), float(penalty) / leniency, int(margin))

    def _attempt(
        self, times: Ints, short: Flags, trains: int, *, loosen: bool = False, replanned: bool = False
    ) -> None:
        """Time these types with no more than `trains`, in a way that has not been tried yet."""
        connector = self._connector
        self.idle += 1
        # A profile is a poor guide where its times mostly need more trains than it has.
        rough = self._random.random() > self._misled**2
        for draw in range(_MAX_DRAWS_AFTER_REPLAN if replanned else _MAX_DRAWS):
            self.steps += STEPS_TO_CONNECT
            turns = connector.allowed(times, short, loosen=loosen or draw % 2 == 1, rough=rough)
            turns = connector.within(turns, trains, nearest=replanned and draw == 0)
            profiles = [DepotProfile.of(each) for each in turns] if rough else []
            if turns and (digest := _digest(short, turns, profiles)) not in self._tried:
                self._tried.add(digest)
                self._offer(self._timed(short, turns, profiles))
                return

    def _timed(self, short: Flags, turns: list[Turns], profiles: list[DepotProfile]) -> Draft | None:
        """By the connections; or by their `profiles`, and then by new connections if trains are over."""
        connector = self._connector
        trains = connector.trains(turns)
        cutoff = self._cutoff(trains)
        if profiles:
            self.steps += STEPS_TO_TIME
            limits = [part for pair in zip(turns, profiles, strict=True) for part in relaxed(*pair)]
            if not (draft := self._timing.best(short, limits, cutoff)):
                return None
            misled = bool(draft.trains > trains or draft.excess)
            self._misled += _LEARNING_RATE * (_MAX_MISLED * misled - self._misled)
            if not misled:
                return draft
            self.steps += STEPS_TO_CONNECT
            turns = connector.within(connector.allowed(draft.times, short), trains, nearest=True)
        self.steps += STEPS_TO_TIME
        return self._timing.best(short, turns, cutoff) if turns else None

    def _cutoff(self, trains: int) -> float:
        """The most deviation with which a draft is searched on from."""
        price = local_price(self._archive.front(), trains)
        typical = min(_TOLERANCE_SECONDS + _TOLERANCE_TRAINS * price, _MAX_TOLERANCE_SECONDS)
        return self._archive.to_beat(trains) + self._random.exponential(typical * (1 + self.idle / _PATIENCE))

    def _offer(self, draft: Draft | None) -> None:
        if draft and self._archive.offer(draft):
            self.idle = 0


def _digest(short: Flags, turns: list[Turns], profiles: list[DepotProfile]) -> bytes:
    """The same for two attempts that would be timed alike."""
    digest = blake2b(short.tobytes(), digest_size=8)
    for at, each in enumerate(turns):
        by_profile = profiles and is_free(each.terminal)
        for part in (profiles[at].peaks, profiles[at].troughs) if by_profile else each.connections:
            digest.update(part.tobytes())
    return digest.digest()
