import pytest

from model.core.plan import Plan
from model.evaluate.roster import depot_stocks, in_service, roster
from tests.lines import START, five_station_plan, five_stations, service


def plan_of(*services):
    return Plan.from_dict(five_station_plan().to_dict() | {"services": services})


def days(plan):
    return [" ".join(each.id for each in train.services) for train in roster(five_stations(), plan)]


def after_start(steps):
    return [(time - START, count) for time, count in steps]


def test_trains_are_numbered_by_depot_and_then_by_time():
    # Three from Alder, one from Cedar and two from Elm.
    expected = ["U0 D4 U7", "U1 D3 U6", "U2 D6", "D1 U4 D8", "D0 U3 D5 U8", "D2 U5 D7"]
    assert days(five_station_plan()) == expected


@pytest.mark.parametrize(("leaves", "expected"), [(689, ["U", "D"]), (690, ["U D"])])
def test_a_train_leaves_its_depot_again_only_after_the_least_turnaround(leaves, expected):
    # U reaches Elm at 570 s, and is ready 120 s later.
    assert days(plan_of(service("U", "up", 0, chain=1), service("D", "down", leaves, chain=2))) == expected


def test_the_train_that_has_waited_longest_in_the_right_depot_goes_first():
    plan = plan_of(
        service("short", "up", 0, chain=4, short=True),
        service("early", "up", 120, chain=3),
        service("late", "up", 240, chain=2),
        service("back", "down", 2000, chain=1),
    )
    assert days(plan) == ["short", "early back", "late"]


def test_a_day_is_made_of_runs_turnarounds_and_depot_stays():
    plan = plan_of(
        service("U", "up", 0, chain=1), service("D", "down", 700, chain=1), service("V", "up", 3000, chain=2)
    )
    (train,) = roster(five_stations(), plan)
    spells = train.spells(START - 60, START + 4000)
    assert [(each.activity, each.start - START, each.end - START, each.place) for each in spells] == [
        ("depot", -60, 0, "Alder"),
        ("running", 0, 570, "Alder"),
        ("turning", 570, 700, "Elm"),
        ("running", 700, 1270, "Elm"),
        ("depot", 1270, 3000, "Alder"),
        ("running", 3000, 3570, "Alder"),
        ("depot", 3570, 4000, "Elm"),
    ]


def test_trains_in_service_rise_with_pull_outs_and_fall_with_pull_ins():
    # Out: U0 and D0 at 0, U1 at 300, and U2, D1 and D2 at 600.
    # In: U6, U7 and D6 at 2,370, D7 at 2,670, and U8 and D8 at 2,970.
    expected = [(0, 2), (300, 3), (600, 6), (2370, 3), (2670, 2), (2970, 0)]
    assert after_start(in_service(five_station_plan())) == expected


def test_each_depots_stock_over_the_day():
    stocks = depot_stocks(roster(five_stations(), five_station_plan()), START - 60, START + 3000)
    assert {depot: after_start(steps) for depot, steps in stocks.items()} == {
        "Alder": [(-60, 3), (0, 2), (300, 1), (600, 0), (2370, 1), (2670, 2), (2970, 3)],
        "Cedar": [(-60, 1), (600, 0), (2370, 1)],
        "Elm": [(-60, 2), (0, 1), (600, 0), (2370, 1), (2970, 2)],
    }
