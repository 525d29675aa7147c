import pytest

from model.core.plan import Plan
from model.evaluate.headways import headways
from model.evaluate.measure import chains, measure
from tests.lines import five_station_plan, five_stations, interval, service


def plan_of(*services):
    return Plan.from_dict(five_station_plan().to_dict() | {"services": services})


def test_the_figures_of_the_five_station_plan():
    measured = measure(five_stations(), five_station_plan())
    assert measured.pull_outs_by_depot == {"Alder": 3, "Cedar": 1, "Elm": 2}
    assert (measured.deviation, measured.pull_outs, measured.fleet) == (0, 6, 6)
    # Ten services of 4 km and eight of 2 km.
    assert (measured.short_services, measured.train_km) == (8, 56)


def test_deviation_is_summed_for_each_area():
    # Each way, eight headways are 10 s over their target and four are 50 s under.
    measured = measure(five_stations(interval=[interval(area2=290, area1=650)]), five_station_plan())
    assert measured.deviation_by_area == {1: 400, 2: 160}
    assert measured.worst_headway_error == 50


def test_a_headway_takes_the_target_of_its_earlier_service():
    intervals = [interval(end="06:15", services=3), interval("06:15", area1=500, services=6)]
    found = headways(five_stations(interval=intervals), five_station_plan(), "up", 1)
    assert [(each.service.id, each.actual, each.target) for each in found] == [
        ("U0", 600, 600),
        ("U2", 600, 600),
        ("U4", 600, 500),
        ("U6", 600, 500),
    ]


@pytest.mark.parametrize(("leaves", "fleet"), [(689, 2), (690, 1)])
def test_a_train_that_pulled_in_can_leave_again_after_the_least_turnaround(leaves, fleet):
    # The first reaches Elm at 570 s, and is ready 120 s later.
    plan = plan_of(service("U", "up", 0, chain=1), service("D", "down", leaves, chain=2))
    measured = measure(five_stations(), plan)
    assert (measured.pull_outs, measured.fleet) == (2, fleet)


def test_a_train_in_one_depot_is_of_no_use_to_another():
    plan = plan_of(service("U0", "up", 0, chain=1), service("U1", "up", 2400, chain=2))
    assert measure(five_stations(), plan).fleet_by_depot == {"Alder": 2, "Cedar": 0, "Elm": 0}


def test_a_chain_is_in_time_order_whatever_the_order_of_the_file():
    plan = plan_of(*reversed(five_station_plan().to_dict()["services"]))
    assert [each.id for each in chains(plan)[4]] == ["D0", "U3", "D5", "U8"]
