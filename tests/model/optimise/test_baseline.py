"""Which full-length plan a saving is counted against, on hand-made fronts."""

from dataclasses import replace
from itertools import accumulate

import pytest

from model.optimise.baseline import baseline, counting_fleet
from model.optimise.front import Front
from model.optimise.paper.point import ZonePoint
from tests.lines import START, five_stations, interval

SCENARIO = five_stations(
    objective={"deviation_weight": 0},
    limits={"turnaround": [30, 720]},
    interval=[interval(end="06:16", area2=240), interval(start="06:16", area2=360)],
)


def full_length(*peaks):
    """Nine services each way: four gaps of a `peak` headway, whose target is 240 s, then four of the rest.

    Area 2 is 16 s off for each second over 240. Area 1, with its target of 600 s, is always 4,800 s off.
    A train is ready 600 s after it leaves, so each end needs 3 trains, or 2 at a peak headway of 300 s.
    """
    points = []
    for peak in peaks:
        lag = 2 if peak == 300 else 3
        times = tuple(accumulate([peak] * 4 + [600 - peak] * 4, initial=START)) * 2
        turns = tuple(
            (own + at, other + at + lag) for own, other in ((0, 9), (9, 0)) for at in range(9 - lag)
        )
        points.append(ZonePoint(2 * lag, 2 * lag, 4800 + 16 * (peak - 240), times, (False,) * 18, turns))
    return Front("full-length", tuple(points), ((0, 0),), finished=True)


def plan_at(peak):
    front = full_length(peak)
    return front.plan(front.points[0], SCENARIO)


@pytest.mark.parametrize(
    ("peaks", "short_peak", "expected"),
    [
        ((240, 300), 299, (240, "like-for-like")),
        ((240, 300), 300, (300, "like-for-like")),
        ((250, 240, 300), 260, (240, "like-for-like")),
        ((300, 250), 240, (250, "nearest")),
    ],
)
def test_like_for_like_is_the_fewest_trains_that_serve_the_zone_as_well(peaks, short_peak, expected):
    peak, basis = expected
    assert baseline([full_length(*peaks)], SCENARIO, plan_at(short_peak), "like-for-like") == (
        plan_at(peak),
        basis,
    )


def test_like_for_like_takes_a_smaller_fleet_from_the_second_front():
    found = baseline([full_length(240), full_length(300)], SCENARIO, plan_at(300), "like-for-like")
    assert found.plan.fleet == 4


def test_the_fleet_is_searched_too_only_where_it_differs_from_the_pull_outs():
    one_peak = full_length(240)
    two_peaks = replace(one_peak, points=(replace(one_peak.points[0], pull_outs=8),))
    assert counting_fleet(one_peak, SCENARIO, "like-for-like") is None
    assert counting_fleet(two_peaks, SCENARIO, "services") is None
    assert counting_fleet(two_peaks, SCENARIO, "like-for-like").trains_priced == "fleet"


@pytest.mark.parametrize(
    ("footing", "pick", "fleet", "basis"),
    [
        ("like-for-like", None, 6, "like-for-like"),
        ("like-for-like", 4, 4, "picked"),
        ("services", None, 4, "services"),
        ("fleet", 4, 6, "fleet"),
    ],
)
def test_only_on_the_same_services_does_the_weight_thin_one_side(footing, pick, fleet, basis):
    found = baseline([full_length(240, 300)], SCENARIO, plan_at(240), footing, pick)
    assert (found.plan.fleet, found.basis) == (fleet, basis)


def test_without_a_short_turn_plan_the_weight_chooses():
    assert baseline([full_length(240, 300)], SCENARIO, None, "like-for-like") == (plan_at(300), "services")
