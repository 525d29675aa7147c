"""Which point of a hand-made front is shown."""

import pytest

from dashboard.reporting.curves import CurvePoint
from dashboard.reporting.figures.trade_off import trade_off_chart
from model.optimise.front import Front, Point
from model.validation.errors import InfeasibleError
from tests.lines import five_stations

# The middle point lies above the line between its neighbours, so no weight picks it.
CURVE = (CurvePoint(9, 8, 0), CurvePoint(7, 7, 90), CurvePoint(6, 5, 100))
FRONT = Front("full-length", tuple(Point(*point) for point in CURVE), ((0, 0),), finished=True)


@pytest.mark.parametrize(("pick", "shown"), [(None, 9), (7, 7), (8, 7), (99, 9), (1, 6)])
def test_a_pick_is_the_best_point_within_its_pull_outs(pick, shown):
    assert FRONT.chosen(five_stations(objective={"deviation_weight": 1}), pick).pull_outs == shown


@pytest.mark.parametrize(("fleet", "deviation"), [(8, 0), (7, 90), (6, 100)])
def test_the_same_fleet_takes_the_least_deviation_that_it_can_run(fleet, deviation):
    assert FRONT.within_fleet(fleet).deviation == deviation


def test_too_small_a_fleet_is_told_the_smallest_found():
    with pytest.raises(InfeasibleError, match=r"fleet of 4\. The smallest found needs 5\."):
        FRONT.within_fleet(4)


def test_the_chart_rings_the_picked_point_and_keeps_labels_as_text():
    curve, ring = trade_off_chart({"<b>": CURVE}, {"<b>": CURVE[2]}).to_dict()["data"]
    assert (curve["x"], curve["y"], ring["x"], ring["y"]) == ([9, 7, 6], [0, 90, 100], [6], [100])
    assert curve["hovertext"][2] == "<b>&lt;b&gt;</b><br>5 trains, 6 pull-outs<br>100 s of deviation"
