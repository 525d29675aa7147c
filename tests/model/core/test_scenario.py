import math

import pytest
from pydantic import ValidationError

from model.core.scenario import Scenario
from model.validation.errors import InputError
from tests.lines import five_stations, interval


@pytest.mark.parametrize(
    ("intervals", "counts"),
    [
        # 2,400 / 300 = 8, and the closing service.
        ([interval()], (9,)),
        # 750 / 300 = 2.5 rounds up, to 06:15. The 1,500 s left hold 2.5 headways of 600, so 3, and one more.
        ([interval(end="06:12:30"), interval("06:12:30", area2=600)], (3, 4)),
        # 720 / 300 = 2.4 rounds down, to 06:10. The 1,800 s left hold 15 headways of 120.
        ([interval(end="06:12"), interval("06:12", area2=120)], (2, 16)),
        # The first interval's one headway reaches 06:10, beyond the whole of the second.
        ([interval(end="06:06", area2=600), interval("06:06", "06:07"), interval("06:07")], (1, 0, 7)),
        # Five stated services reach 06:25, which leaves 900 s.
        ([interval(end="06:20", services=5), interval("06:20")], (5, 4)),
        ([interval("23:30", "24:30", area2=600)], (7,)),
    ],
)
def test_default_service_counts(intervals, counts):
    assert five_stations(interval=intervals).service_counts("up") == counts


def test_each_direction_has_its_own_count():
    scenario = five_stations(interval=[interval(area2={"up": 300, "down": 240})])
    assert (scenario.service_counts("down"), scenario.total_services) == ((11,), 20)


def test_services_take_targets_by_count():
    scenario = five_stations(interval=[interval(end="06:10"), interval("06:10", "06:18", 240, 480)])
    assert scenario.targets("up", 2) == [300, 300, 240, 240, 240]
    assert scenario.targets("up", 1) == [600, 600, 480, 480, 480]


@pytest.mark.parametrize(
    ("objective", "price"),
    [
        ({}, 600 / 9),
        ({"deviation_weight": 1}, 0),
        ({"deviation_weight": 0}, math.inf),
        ({"deviation_weight": 0.5, "scales": [894, 46]}, 894 / 46),
    ],
)
def test_the_price_of_a_train(objective, price):
    assert five_stations(objective=objective).train_price == pytest.approx(price)


def test_the_objective_rewards_connections():
    # 18 services: 0.9 * 1,200 / 10,800 - 0.1 * (18 - 9) / 18.
    assert five_stations().objective_value(deviation=1200, pull_outs=9) == pytest.approx(0.05)


def test_a_change_keeps_the_other_keys_of_its_table():
    limits = five_stations(limits={"headway": [90, 600]}).changed(limits={"max_fleet": 4}).limits
    assert (limits.headway, limits.max_fleet) == ((90, 600), 4)


def test_a_scenario_is_a_frozen_value():
    scenario = five_stations()
    assert {scenario} == {Scenario.from_dict(scenario.to_dict())}
    with pytest.raises(ValidationError, match="frozen"):
        scenario.name = "Another"


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"interval": []}, "at least 1"),
        ({"interval": [interval("23:00", "01:00")]}, "25:00 for 01:00"),
        ({"interval": [interval(), interval("06:30", "07:00")]}, "overlaps interval 1"),
        ({"interval": [interval(), interval("06:50", "07:00")]}, "leaves a gap after interval 1"),
        ({"interval": [interval(end="12:00", area2=1)]}, "21,601 services"),
        ({"limits": {"headway": [660, 120]}}, "the least, 11:00, is above the most, 2:00"),
        ({"objective": {"deviation_weight": 1.5}}, "at most 1"),
        ({"objective": {"deviation_weight": math.nan}}, "deviation_weight"),
        ({"objective": {"scales": [0, 46]}}, "scales 1"),
    ],
)
def test_an_inconsistent_scenario_is_refused(tables, cause):
    with pytest.raises(InputError, match=cause):
        five_stations(**tables)
