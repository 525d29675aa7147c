"""The curve of fleet against wait that moving a timetable's services gives, and the choice of a point."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Self

from model.core.clock import duration
from model.core.plan import Plan
from model.optimise.improving.leeway import Leeway
from model.validation.errors import InfeasibleError
from model.validation.phrases import counted

# With no train saved, a wait that is shorter by less than this share is not worth a new timetable.
_WORTHWHILE = 0.005
# A shorter mean wait must not come from leaving more than this further share of passengers unserved.
_MORE_UNSERVED = 0.0005


@dataclass(frozen=True)
class Option:
    """`fleet` keeps the margin. `wait` is the mean, in seconds, and `unserved` the share not carried."""

    plan: Plan = field(repr=False)
    fleet: int
    wait: float
    unserved: float = 0.0

    @property
    def caveat(self) -> str | None:
        if self.plan.fleet in (None, self.fleet):
            return None
        return (
            f"A fleet of {self.plan.fleet} has some trains leave a depot again without the margin. To keep "
            f"it there too takes {self.fleet}."
        )


@dataclass(frozen=True)
class Improvement:
    """`curve` runs from the shortest wait to the fewest trains. It holds `today` if nothing beats that.

    Its waits are `estimated` unless passengers were counted. `leeway` states the grid that was kept.
    """

    today: Option
    curve: tuple[Option, ...]
    leeway: Leeway
    estimated: bool
    #: The scenario's fleet cap.
    cap: int | None

    @classmethod
    def of(
        cls, today: Option, found: Iterable[Option], leeway: Leeway, cap: int | None, *, estimated: bool
    ) -> Self:
        def wait(option: Option) -> float:
            return option.wait * (1 - _WORTHWHILE * (option is today))

        curve: list[Option] = []
        for option in sorted([today, *found], key=lambda each: (each.fleet, wait(each))):
            if not curve or wait(option) < wait(curve[-1]):
                curve.append(option)
        return cls(today, tuple(curve[::-1]), leeway, estimated, cap)

    def chosen(self, most: int | None = None) -> Option:
        """The fewest trains with no longer a wait, or `today`; or the least wait with at `most` so many.

        Either keeps the fleet cap. Raises `InfeasibleError` if no option has so few trains.
        """
        if most is None:
            best = next((each for each in self.curve[::-1] if self._is_no_worse(each)), self.today)
            if best.fleet <= (self.cap or best.fleet):
                return best
        most = min(each for each in (most, self.cap) if each is not None)
        for option in self.curve:
            if option.fleet <= most:
                return option
        raise InfeasibleError(
            f"No moves of up to {duration(self.leeway.shift)} were found that run these services with "
            f"{counted(most, 'train')}. The fewest found is {self.curve[-1].fleet}; longer moves may "
            "save more."
        )

    @property
    def nothing_better(self) -> str:
        """What to say when `today` is chosen."""
        margin = f" and a margin of {duration(self.leeway.margin)}" * bool(self.leeway.margin)
        return (
            f"With moves of up to {duration(self.leeway.shift)}{margin}, nothing was found that needs fewer "
            "trains for the same waits, or has shorter waits with the same trains. The timetable stays "
            "as it is."
        )

    def _is_no_worse(self, option: Option) -> bool:
        today = self.today
        served = option.unserved <= today.unserved + _MORE_UNSERVED
        return served and option.fleet <= today.fleet and option.wait <= today.wait * (1 + 1e-9)
