"""The oracle's extra rules, on a day small enough to work by hand."""

import pytest

from tests.brute_force import best_front
from tests.lines import five_stations, interval

# Services leave each end at 0, 360 and 720 s. With the middle ones short, every target is met.
# Alder and Elm each turn their first arrival (570 s) for their last departure. The short up service reaches
# Cedar at 630 s and the short down one leaves at 660 s, too soon to turn: 6 - 2 = 4 chains.
# All four trains are out at 660 s, and Cedar's depot gives one and takes one.
# With no depot there, the middle services run full-length: four area 1 headways are each 360 s short.
DAY = [interval(end="06:12", area2=360, area1=720, services=3)]
LIMITS = {"headway": [360, 720]}


@pytest.mark.parametrize(
    ("line", "limits", "front"),
    [
        ({}, {}, [(4, 0)]),
        ({}, {"max_fleet": 4, "balanced": True}, [(4, 0)]),
        ({}, {"max_fleet": 3}, []),
        ({"depots": ["Alder", "Elm"]}, {}, [(4, 1440)]),
    ],
)
def test_rules_filter_the_plans(line, limits, front):
    scenario = five_stations(interval=DAY, line=line, limits=LIMITS | limits)
    assert best_front(scenario, "short-turn") == front
