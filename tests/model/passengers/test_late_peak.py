import numpy as np
import pytest

from model.core.clock import clock, parse_clock
from model.core.plan import Plan
from model.passengers.boarding import board
from model.passengers.demand import Demand
from model.passengers.late_peak import late_peak
from tests.lines import five_station_plan, five_stations, interval, service


def plan_of(line_times):
    """Full-length trains from Alder, these many seconds after 06:00."""
    services = [service(f"U{at}", "up", time, chain=at) for at, time in enumerate(line_times, start=1)]
    return Plan.from_dict(five_station_plan().to_dict() | {"services": services})


def found(a_minute, since="06:37:30", direction="up"):
    """Trains for 100 leave Dogwood at 06:27:30, 06:37:30 and 06:47:30, and then every two minutes."""
    intervals = [interval("06:00", "06:40", 600, 600), interval("06:40", "07:20", 120, 120)]
    scenario = five_stations(interval=intervals, train={"capacity": 100})
    start, end = parse_clock(since), parse_clock("07:27:30")
    trips = np.zeros((1, 5, 5))
    trips[0, 3, 4] = a_minute * (end - start) / 60
    plan = plan_of([*range(0, 2400, 600), *range(2400, 4801, 120)])
    late = late_peak(scenario, board(scenario, plan, Demand([(start, end)], trips)), "Dogwood", direction)
    return late and tuple(map(clock, late))


def test_the_cure_brings_the_peak_here_before_the_crowd_gathers():
    # 120 board at 06:47:30. A peak that left Alder at 06:30 would be here at 06:37:30.
    assert found(12) == ("06:40", "06:47:30", "06:30")


@pytest.mark.parametrize(
    "case",
    [
        pytest.param({"a_minute": 10}, id="full but not crowded"),
        pytest.param({"a_minute": 60, "since": "06:47:30"}, id="the crowd comes after the peak"),
        pytest.param({"a_minute": 12, "direction": "down"}, id="no train that way"),
    ],
)
def test_other_loads_are_not_put_down_to_a_late_peak(case):
    assert found(**case) is None
