"""The search's steps when the fleet is priced: change a draft's types or its depots' stocks."""

from hashlib import blake2b

import numpy as np

from model.core.arrays import Flags, Ints
from model.optimise.paper.archive import Archive
from model.optimise.paper.effort import local_price
from model.optimise.paper.moves import Moves
from model.optimise.paper.problem import Problem
from model.optimise.paper.stocks import from_stock, has_room
from model.optimise.paper.timing import Timing
from model.optimise.paper.turns import Turns

_MAX_DRAWS = 4


class FleetMoves(Moves):
    """Trains are counted by fleet."""

    def __init__(self, problem: Problem, timing: Timing, archive: Archive) -> None:
        super().__init__(problem, timing, archive)
        self._tried: set[bytes] = set()

    def _attempt(self, times: Ints, short: Flags, trains: int, *, loosen: bool = False) -> None:
        """Types and stocks settle the deviation, so the step goes to some that have not been timed yet."""
        for draw in range(_MAX_DRAWS):
            turns = self._within_caps(
                self._connections(times, short, loosen=loosen or draw % 2 == 1), fleet=trains
            )
            key = np.concatenate([short, *(side for each in turns for side in each.connections)]).tobytes()
            if (digest := blake2b(key, digest_size=8).digest()) not in self._tried:
                self._tried.add(digest)
                break
        else:
            if self._can_retype:
                parent = self._archive.recent(trains)
                short = self._patterns.varied(parent, local_price(self._archive.front(), trains))
                turns = self._within_caps(self._connections(parent.times, short, loosen=False), fleet=trains)
        self._time(short, turns, sum(each.fleet for each in turns))

    def _connections(self, times: Ints, short: Flags, *, loosen: bool) -> list[Turns]:
        """To `loosen` is to give one depot a train more."""
        terminals = self._problem.terminals
        # Only a terminal whose depot is absent or may fill needs real connections.
        real = [] if all(map(has_room, terminals)) else super()._connections(times, short, loosen=loosen)
        self._loosened = int(self._random.integers(len(terminals))) if loosen else None
        return [
            from_stock(terminal, times, short, spare=at == self._loosened) if has_room(terminal) else real[at]
            for at, terminal in enumerate(terminals)
        ]
