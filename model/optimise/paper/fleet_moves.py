"""The search's steps when the fleet is priced: change a draft's types or its depots' stocks."""

from model.core.arrays import Flags, Ints
from model.optimise.paper.moves import Moves
from model.optimise.paper.stocks import from_stock, has_room
from model.optimise.paper.turns import Turns


class FleetMoves(Moves):
    """Trains are counted by fleet."""

    def _attempt(self, times: Ints, short: Flags, trains: int, *, loosen: bool = False) -> None:
        turns = self._within_caps(self._connections(times, short, loosen=loosen), fleet=trains)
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
