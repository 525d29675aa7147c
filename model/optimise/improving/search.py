"""Take one train after another off a timetable, and keep the least waiting for each fleet."""

from collections.abc import Iterator

from model.core.arrays import Ints
from model.core.clock import duration
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.check import check
from model.evaluate.measure import measure
from model.optimise.budget import Budget
from model.optimise.improving.day import Day
from model.optimise.improving.leeway import Leeway, grid_of
from model.optimise.improving.result import Improvement, Option
from model.optimise.improving.shifting import Shifter
from model.optimise.separation import kept_order_rows
from model.optimise.stocks import least_stock, may_do_with
from model.passengers.boarding import board
from model.passengers.demand import Demand
from model.passengers.gaps import counted_in, estimated_wait
from model.validation.errors import InfeasibleError, InputError

# No gap between two trains is made shorter than this, or than the least headway.
SHORTEST_NEW_GAP = 120
_MAX_BREACHES_NAMED = 3


def improve(
    scenario: Scenario, plan: Plan, leeway: Leeway, demand: Demand | None, budget: Budget
) -> Improvement:
    """Without `demand`, waits are estimates.

    Raises `InputError` if the timetable breaks a rule but the fleet cap; also `InfeasibleError`.
    """
    cap = scenario.limits.max_fleet
    scenario = scenario.model_copy(update={"limits": scenario.limits.model_copy(update={"max_fleet": None})})
    if breaches := [each.message for each in check(scenario, plan)][:_MAX_BREACHES_NAMED]:
        raise InputError("Only a timetable that keeps the rules can be improved, and in this one:", *breaches)
    leeway = leeway.model_copy(update={"grid": leeway.grid or grid_of(plan)})
    day = Day(scenario, plan, leeway.margin)

    def option(timetable: Plan, fleet: int) -> Option:
        if demand is None:
            return Option(timetable, fleet, estimated_wait(scenario, timetable, day.stand_ins))
        totals = board(scenario, timetable, demand).totals()
        return Option(timetable, fleet, totals.mean_wait, totals.unserved / max(totals.passengers, 1))

    passengers = day.stand_ins.values() if demand is None else counted_in(scenario, plan, demand)
    separations = kept_order_rows(day.trips, scenario.limits.headway[0], SHORTEST_NEW_GAP)
    shifter = Shifter(
        day.trips, passengers, separations, day.terminals, day.reach(leeway.shift), leeway.grid or 1, budget
    )
    found = []
    for shifts in _descent(day, shifter, leeway, budget):
        timetable = day.shifted(shifts)
        # The timing does not know how full a depot gets by day.
        if not check(scenario, timetable):
            found.append(option(timetable, day.fleet_with_margin(shifts)))
    today = option(plan, measure(scenario, plan).fleet)
    return Improvement.of(today, found, leeway, cap, estimated=demand is None or demand.estimated)


def _descent(day: Day, shifter: Shifter, leeway: Leeway, budget: Budget) -> Iterator[Ints]:
    """Shifts for the day's own stocks, and then with a train fewer at the depot where that costs least."""
    depots = {at: each for at, each in day.terminals.items() if each.terminal.has_depot}
    stocks = {at: least_stock(each) for at, each in depots.items()}
    if not (best := shifter.best(stocks)):
        places = [each.terminal.name for each in day.terminals.values() if not each.terminal.has_depot]
        raise InfeasibleError(
            f"No moves of up to {duration(leeway.shift)} give every turnaround a margin of "
            f"{duration(leeway.margin)} where there is no depot ({', '.join(places)}). Lower the margin, or "
            "allow longer moves."
        )
    # What a train fewer last cost at each depot. It seldom falls, so most need not be tried again.
    costs = dict.fromkeys(depots, 0.0)
    while best:
        shifts, cost = best
        yield shifts
        best = None
        tried: dict[int, tuple[Ints, float]] = {}
        while costs and not budget.spent():
            if (at := min(costs, key=costs.__getitem__)) in tried:
                best, stocks[at] = tried[at], stocks[at] - 1
                break
            if may_do_with(depots[at], stocks[at] - 1, 2 * leeway.shift) and (
                found := shifter.best(stocks | {at: stocks[at] - 1})
            ):
                tried[at], costs[at] = found, found[1] - cost
            else:
                del costs[at]
