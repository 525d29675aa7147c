"""Unless a test says otherwise, 600 passengers come from 06:00 to 06:40: 75 in each headway of 300 s."""

import numpy as np
import pytest
from pytest import approx

from model.core.plan import Plan
from model.passengers.boarding import board
from model.passengers.demand import Demand
from model.validation.errors import InputError
from tests.lines import NAMES, START, five_station_plan, five_stations

SMALL_TRAINS = {"capacity": 40}  # a crush load of 60


def ride(*journeys, band=(0, 2400), count=600, **tables):
    trips = np.zeros((1, 5, 5))
    for origin, destination in journeys:
        trips[0, NAMES.index(origin), NAMES.index(destination)] = count
    return board(five_stations(**tables), five_station_plan(), Demand(np.add([band], START), trips))


def at(loads, station, column="on_board", direction="up"):
    table = loads.table
    return list(table[(table.station == station) & (table.direction == direction)][column])


def test_within_the_zone_passengers_take_any_train():
    loads = ride(("Alder", "Birch"))
    assert at(loads, "Alder") == approx([0] + [75] * 8)
    assert at(loads, "Birch") == approx([0] * 9)
    assert (loads.carried, loads.mean_wait, loads.totals().p95_wait) == approx((600, 150, 285))
    assert loads.totals().peak_load_factor == approx(75 / 1440)


def test_beyond_the_zone_they_wait_for_a_full_length_train():
    loads = ride(("Alder", "Elm"))
    assert at(loads, "Alder") == approx([0] + [0, 150] * 4)
    assert loads.mean_wait == approx(300)
    assert (loads.totals(area=1).passengers, loads.totals(area=2).passengers) == (600, 0)


def test_down_trains_take_passengers_from_the_end_of_the_zone():
    # Down services leave Cedar 300 s after their line times.
    loads = ride(("Cedar", "Alder"), band=(300, 2700))
    assert at(loads, "Cedar", direction="down") == approx([0] + [75] * 8)
    assert loads.totals(direction="up").passengers == 0


def test_those_who_change_wait_twice():
    # Half catch a short train, and then wait 330 s at Cedar for the full-length one behind it.
    changing = ride(("Alder", "Elm"), passengers={"change_share": 1})
    assert at(changing, "Alder") == approx([0] + [75] * 8)
    assert at(changing, "Cedar") == approx([0] + [0, 150] * 4)
    assert (changing.carried, changing.mean_wait) == approx((600, 150 + 330 / 2))


def test_full_trains_leave_passengers_behind():
    # Train k leaves at 300k with the 60 who came in the 240 s up to 240k: a mean wait of 60k + 120.
    totals = ride(("Alder", "Birch"), train=SMALL_TRAINS).totals()
    assert (totals.carried, totals.left_behind, totals.unserved) == approx((480, 120, 120))
    assert (totals.mean_wait, totals.peak_load_factor) == approx((390, 1.5))
    assert totals.crowded_minutes == approx(480 * 2)


def test_first_come_is_first_served_whatever_the_destination():
    # U1 is short, and takes Birch's passengers of the first 240 s. Elm's of those 240 s then fill U2.
    loads = ride(("Alder", "Birch"), ("Alder", "Elm"), train=SMALL_TRAINS)
    assert at(loads, "Birch", "alighting")[:3] == approx([0, 60, 0])
    assert at(loads, "Birch")[:3] == approx([0, 0, 60])


def test_those_on_board_keep_their_places():
    # U1 to U8 each bring 50 from Alder, which leaves room for 10.
    loads = ride(("Alder", "Cedar"), ("Birch", "Cedar"), count=400, train=SMALL_TRAINS)
    assert at(loads, "Birch", "boarding")[1:] == approx([10] * 8)


def test_those_outside_the_hours_are_counted_apart():
    # 300 come each hour from 05:00 to 07:00. Those before 05:30 give up, and those after 06:40 are too late.
    totals = ride(("Alder", "Birch"), band=(-3600, 3600)).totals()
    assert (totals.outside_hours, totals.left_behind, totals.carried) == approx((150 + 100, 0, 350))


def test_nobody_waits_longer_than_the_longest_wait():
    # Those who come in the first 100 s of each headway give up.
    totals = ride(("Alder", "Birch"), passengers={"longest_wait": 200}).totals()
    assert (totals.long_gap, totals.carried, totals.mean_wait) == approx((200, 400, 100))


def test_demand_for_another_line_is_refused():
    with pytest.raises(InputError, match="for 3 stations, but the line has 5"):
        board(five_stations(), five_station_plan(), Demand([(0, 60)], np.zeros((1, 3, 3))))


def random_plan(random, line):
    """Boarding needs only the routes and departures to be right."""
    services = []
    for direction in ("up", "down"):
        route = line.route(direction)
        for number, time in enumerate(START + 30 * random.integers(1, 30, random.integers(1, 15)).cumsum()):
            short = random.random() < 0.5
            origin, destination = (route.stations[end] for end in route.ends(short=short))
            departure = int(time) + route.departures[route.stations.index(origin)]
            trip = {"origin": origin, "destination": destination, "departure": departure, "arrival": 0}
            services.append({"id": f"{direction}{number}", "direction": direction, "chain": 1, **trip})
    return Plan.from_dict(five_station_plan().to_dict() | {"services": services})


def random_demand(random):
    bands = random.integers(1, 5)
    starts = START + 300 * random.integers(-6, 20, bands)
    trips = random.uniform(0, 200, (bands, 5, 5)) * (random.random((bands, 5, 5)) < 0.6) * (1 - np.eye(5))
    return Demand(np.column_stack([starts, starts + 300 * random.integers(1, 12, bands)]), trips)


@pytest.mark.parametrize("seed", range(100))
def test_everyone_is_accounted_for_and_no_train_is_over_its_crush_load(seed):
    random = np.random.default_rng(seed)
    first, last = [(0, 1), (0, 3), (1, 2), (1, 3), (2, 4)][seed % 5]
    capacity, longest_wait = int(random.choice([10, 60, 1000])), int(random.choice([120, 600, 1800]))
    scenario = five_stations(
        line={"short_turn": [NAMES[first], NAMES[last]]},
        train={"capacity": capacity},
        passengers={"change_share": random.choice([0, 0.4, 1]), "longest_wait": longest_wait},
    )
    demand = random_demand(random)
    loads = board(scenario, random_plan(random, scenario.line), demand)

    assert loads.passengers == approx(demand.trips.sum())
    assert loads.carried + loads.unserved == approx(demand.trips.sum())
    table = loads.table
    assert table.on_board.between(-1e-6, 1.5 * capacity).all()
    # Counted from the doors, since the load column is clipped against rounding.
    through_the_doors = (table.boarding - table.alighting).groupby(table.service).cumsum()
    assert list(through_the_doors) == approx(list(table.on_board), abs=1e-6)
