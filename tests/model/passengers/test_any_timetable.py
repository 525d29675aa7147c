"""Boarding on forks, expresses and empty runs. tests/fork.py gives the times behind the figures."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from model.core.clock import parse_clock
from model.core.scenario import Scenario
from model.passengers.boarding import board
from model.passengers.demand import Demand
from model.passengers.journeys import journey_times
from model.passengers.trips import trip_tables
from model.passengers.uncertainty import draw_loads
from model.validation.errors import InputError
from tests.fork import WAYS, fork, fork_day, fork_tables, run, timetable
from tests.lines import START
from tests.model.passengers.simulation import STEP, Simulation

NAMES = fork().track.names
MAIN, AIRPORT = WAYS["Dogwood"], WAYS["Fir"]


def demand_of(*journeys, band=("05:55", "06:15")):
    """120 passengers for each journey: 6 a minute, unless the band is changed."""
    trips = np.zeros((1, 6, 6))
    for origin, destination in journeys:
        trips[0, NAMES.index(origin), NAMES.index(destination)] = 120
    return Demand([list(map(parse_clock, band))], trips)


def at(loads, station, column="boarding"):
    table = loads.table[(loads.table.station == station) & (loads.table.direction == "up")]
    return dict(zip(table.service, table[column], strict=True))


def test_passengers_wait_for_a_train_to_their_branch():
    loads = board(fork(), fork_day(), demand_of(("Alder", "Fir")))
    assert at(loads, "Alder") == approx({"M1": 0, "A1": 60, "M2": 0, "X2": 60})
    assert (loads.carried, loads.mean_wait) == approx((120, 300))
    assert [loads.totals(area=area).passengers for area in (1, 2, 3)] == [0, 0, 120]
    assert [loads.totals(area=area).train_km for area in (None, 1, 2, 3)] == [32, 16, 4, 12]


def test_an_express_takes_nobody_for_a_station_that_it_skips():
    loads = board(fork(), fork_day(), demand_of(("Alder", "Birch")))
    assert at(loads, "Alder") == approx({"M1": 30, "A1": 30, "M2": 30, "X2": 0})
    assert "X2" not in at(loads, "Birch")
    assert loads.totals().outside_hours == approx(30)


def test_trains_take_passengers_in_the_order_that_they_leave_each_station():
    # The express sets out 10 s later, and leaves Cedar first: at 06:04:40, against 06:05:00.
    plan = timetable(run("slow", AIRPORT, "06:00", 1), run("fast", AIRPORT, "06:00:10", 2, skips=["Birch"]))
    loads = board(fork(), plan, demand_of(("Cedar", "Fir")))
    assert at(loads, "Cedar") == approx({"fast": 58, "slow": 2})


def test_nobody_boards_an_empty_run_or_uses_a_closed_call():
    plan = timetable(
        run("empty", MAIN, "06:00", 1, empty=True),
        run("closed", MAIN, "06:05", 2, closed=["Alder"]),
        run("past", MAIN, "06:10", 3, closed=["Cedar"]),
        run("open", MAIN, "06:15", 4),
    )
    loads = board(fork(), plan, demand_of(("Alder", "Cedar")))
    assert at(loads, "Alder") == approx({"empty": 0, "closed": 0, "past": 0, "open": 120})
    assert list(loads.profile("up", START, START + 3600).trains) == [2, 3, 3, 0, 0]


def test_where_no_train_goes_through_everyone_changes():
    # All wait 10:00 on average at Alder, reach Cedar at 06:19:30, and wait 5:30 for the shuttle.
    plan = timetable(run("M", MAIN, "06:15", 1), run("S", AIRPORT[2:], "06:25", 2))
    loads = board(fork(), plan, demand_of(("Alder", "Fir")))
    assert (at(loads, "Cedar", "alighting"), at(loads, "Cedar")) == ({"M": 120, "S": 0}, {"M": 0, "S": 120})
    assert (loads.passengers, loads.carried, loads.mean_wait) == approx((120, 120, 930))


def test_a_trip_that_needs_a_reversal_is_unserved_under_its_own_cause():
    loads = board(fork(), fork_day(), demand_of(("Dogwood", "Fir")))
    assert (loads.passengers, loads.unserved, loads.carried) == (120, 120, 0)
    # It sets out down, and the two areas on its way have one pattern each.
    assert loads.totals(direction="down", area=2).no_service == 120


def test_a_trip_is_in_no_area_only_if_it_touches_none():
    tables = fork_tables()
    tables["area"].pop(0)
    tables["interval"][0]["headways"].pop("Trunk")
    areas = trip_tables(Scenario.from_dict(tables).track).areas
    assert areas[0, 1:].tolist() == [0, 0, 1, 2, 2]


def test_journey_times_follow_the_track():
    times = journey_times(fork().track)
    assert times[0].tolist() == times[:, 0].tolist() == [0, 120, 270, 420, 420, 570]
    assert times[3, 5] == times[5, 3] == 420


def test_the_profile_and_the_grid_put_a_branch_after_the_main_path():
    loads = board(fork(), fork_day(), demand_of(("Alder", "Fir")))
    profile = loads.profile("up", START, START + 3600)
    assert list(profile.label) == ["Alder", "Birch", "Cedar → Dogwood", "Cedar → Elm", "Elm"]
    assert list(profile.passengers) == approx([120, 120, 0, 120, 120])
    assert list(loads.grid("down").index) == ["Dogwood", "Cedar", "Birch", "Fir", "Elm"]


def test_a_service_that_does_not_fit_the_track_is_refused():
    plan = timetable(run("R", ["Dogwood", "Cedar", "Elm"], "06:00", 1))
    with pytest.raises(InputError, match=r"service R runs from Dogwood to Elm.*without reversing"):
        board(fork(), plan, demand_of())


class RandomDay:
    """A tree with up to two branches, and trains that skip, overtake, run empty and pass closed calls."""

    def __init__(self, seed):
        self.random = random = np.random.default_rng(seed)
        self.names = [f"S{number}" for number in range(random.integers(3, 6))]
        main, branches = list(self.names), []
        self.up_from = {name: main[at + 1 : at + 2] for at, name in enumerate(main)}
        for _ in range(random.integers(3)):
            junction, side = str(random.choice(self.names)), str(random.choice(["up", "down"]))
            added = [f"S{len(self.names) + number}" for number in range(random.integers(1, 3))]
            self.names += added
            way = [junction, *added][:: 1 if side == "up" else -1]
            self.up_from |= {name: [] for name in added}
            for lower, upper in pairwise(way):
                self.up_from[lower].append(upper)
            stations = [{"name": name, "run": 60} for name in added]
            branches.append({"junction": junction, "side": side, "stations": stations})
        whole = {"name": "Main", "between": [main[0], main[-1]]}
        self.scenario = Scenario.from_dict(
            {
                "format": 2,
                "line": {"stations": [{"name": main[0]}, *({"name": name, "run": 90} for name in main[1:])]},
                "branch": branches,
                "pattern": [whole],
                "area": [whole],
                "interval": [{"start": "06:00", "end": "07:00", "headways": {"Main": 300}}],
                "train": {"capacity": int(random.choice([20, 50, 1000]))},
                "passengers": {"change_share": seed % 3 / 2, "longest_wait": int(random.choice([200, 900]))},
            }
        )
        self.taken = set()
        patterns = [self._pattern() for _ in range(random.integers(2, 9))]
        self.plan = timetable(
            *(self._service(number, *patterns[number % len(patterns)]) for number in range(24))
        )
        size = (2, len(self.names), len(self.names))
        trips = random.uniform(0, 80, size) * (random.random(size) < 0.4) * (1 - np.eye(size[1]))
        self.demand = Demand(START + np.array([[-300, 600], [300, 1200]]), trips)

    def way_between(self, origin, destination):
        down = self._way_up(destination, origin)
        return self._way_up(origin, destination) or (down and down[::-1])

    def _way_up(self, origin, destination):
        if origin == destination:
            return (origin,)
        ways = (self._way_up(each, destination) for each in self.up_from[origin])
        return next(((origin, *way) for way in ways if way), None)

    def _pattern(self):
        ways = [way for one in self.names for other in self.names if (way := self._way_up(one, other))]
        odds = np.array([len(way) - 1 for way in ways]) ** 2
        way, is_up = ways[self.random.choice(len(ways), p=odds / odds.sum())], self.random.random() < 0.7
        calls = [name for name in way if name in (way[0], way[-1]) or self.random.random() < 0.8]
        closed = [name for name in calls if self.random.random() < 0.05]
        return ("up", calls, closed) if is_up else ("down", calls[::-1], closed)

    def _service(self, number, direction, stations, closed):
        times = self.random.integers(120) + self.random.integers(1, 15, 2 * len(stations)).cumsum()
        pairs = []
        for station, (arrival, departure) in zip(
            stations, (START + STEP * times).reshape(-1, 2).tolist(), strict=True
        ):
            arrival = max(arrival, pairs[-1][1] + STEP) if pairs else arrival
            # Which of two trains in one second goes first is not defined.
            while departure < arrival or (station, departure) in self.taken:
                departure += STEP
            self.taken.add((station, departure))
            pairs.append([arrival, departure])
        return {
            "id": f"T{number}",
            "direction": direction,
            "origin": stations[0],
            "destination": stations[-1],
            "departure": pairs[0][1],
            "arrival": pairs[-1][0],
            "chain": number,
            "closed": closed,
            "empty": self.random.random() < 0.05,
            "calls": [[name, *pair] for name, pair in zip(stations, pairs, strict=True)],
        }


@pytest.mark.parametrize("seed", range(45))
def test_boarding_agrees_with_a_simulation_of_small_parties(seed):
    day = RandomDay(seed)
    loads = board(day.scenario, day.plan, day.demand)
    brute = Simulation(day.scenario, day.plan.services, day.demand, day.names, day.way_between)

    table, totals = loads.table.set_index(["service", "station"]), loads.totals()
    assert table.on_board.to_dict() == approx(brute.on_board, abs=0.5)
    assert table.boarding.to_dict() == approx(
        {call: brute.boarding[call] for call in brute.on_board}, abs=0.5
    )
    for cause in ("outside_hours", "long_gap", "left_behind", "no_service"):
        assert getattr(totals, cause) == approx(brute.unserved[cause], abs=0.5), cause
    waits, sizes = np.transpose([(0, 1e-9), *brute.waits])
    assert totals.mean_wait == approx(np.average(waits, weights=sizes), abs=1)
    assert totals.p95_wait == approx(np.percentile(waits, 95, weights=sizes, method="inverted_cdf"), abs=10)

    parts = [loads.totals(direction=way, area=area) for way in ("up", "down") for area in (0, 1)]
    assert [each.carried + each.unserved for each in parts] == approx([each.passengers for each in parts])
    assert sum(each.passengers for each in parts) == approx(day.demand.trips.sum())


@pytest.mark.parametrize("seed", range(6))
def test_without_variation_every_draw_is_the_usual_day(seed):
    day = RandomDay(seed)
    draws = draw_loads(day.scenario, day.plan, day.demand, draws=3, day_to_day=0, within_hour=0)
    table = board(day.scenario, day.plan, day.demand).table
    for (station, direction), rows in table[table.in_service].groupby(["station", "direction"]):
        band = draws.band(station, direction).set_index("service")
        expected = approx(rows.set_index("service").load_factor.to_dict(), abs=1e-9)
        assert (band.low.to_dict(), band.high.to_dict()) == (expected, expected)
