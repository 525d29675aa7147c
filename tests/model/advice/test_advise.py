"""Seven stations, ten minutes apart, with trains for 100. Times are 06:00 to 10:00."""

import numpy as np
import pytest

from model import InfeasibleError, check
from model.advice import advise
from model.advice.zones.screening import Need, allowed_zones
from model.core.scenario import Scenario
from model.editing.patterns import stop_turning
from model.optimise.budget import Budget, Cancelled
from model.passengers.boarding import board
from model.passengers.demand import Demand
from tests.lines import interval

NAMES = "ABCDEFG"


def seven_stations(marks=None, **tables):
    stations = [
        {"name": name, "km": at, "run": 600 if at else None, "can_turn": (marks or {}).get(name)}
        for at, name in enumerate(NAMES)
    ]
    scenario = {
        "line": {"short_turn": ["B", "C"], "stations": stations},
        "train": {"capacity": 100},
        "limits": {"headway": [120, 900], "turnaround": [120, 900]},
        "interval": [interval("06:00", "10:00")],
    }
    return Scenario.from_dict(scenario).changed(**tables)


def demand(start=6, end=10, **hourly):
    """`AD=900` is 900 an hour from A to D, and as many back, from when the first train passes."""
    bands, tables = [], []
    for pair, passengers in hourly.items():
        near, far = (NAMES.index(name) for name in pair)
        for origin, destination, lead in ((near, far, 600 * near), (far, near, 600 * (6 - far))):
            bands.append((start * 3600 + lead, end * 3600 + lead))
            tables.append(np.zeros((7, 7)))
            tables[-1][origin, destination] = passengers * (end - start)
    return Demand(np.array(bands), np.array(tables))


def marked(*names):
    return dict.fromkeys(names, True)


@pytest.mark.parametrize("busy", ["AD", "DG", "CE"])
def test_trains_turn_where_the_demand_ends(busy):
    scenario, wanted = seven_stations(), demand(AG=20, **{busy: 1140})
    advice = advise(scenario, wanted, Budget())
    best = advice.options[0]
    assert best.short_turn == tuple(busy)
    assert best.scenario.line.short_turn == tuple(busy)
    assert check(best.scenario, best.plan) == []
    assert board(best.scenario, best.plan, wanted).peak_load_factor == best.peak_load_factor <= 1.000001
    assert len(advice.screened) == 7 * 6 // 2 - 1
    ranks = [(option.fleet, option.train_km) for option in advice.options if option.meets_target]
    assert len(ranks) > 1
    assert ranks == sorted(ranks)
    assert [option.short_turn for option in advice.options].count(None) == 1


@pytest.mark.parametrize("trips", [["AG"], ["AB", "BC", "CD", "DE", "EF", "FG"]])
def test_an_even_load_is_advised_not_to_turn(trips):
    # 1,200 an hour fill a train every 300 s.
    # Each end stocks 13 trains, since (3,600 + 120) / 300 leave before the first is ready from the other.
    (only,) = advise(seven_stations(), demand(**dict.fromkeys(trips, 1200)), Budget()).options
    assert (only.short_turn, only.plan.strategy, only.fleet, only.meets_target) == (
        None,
        "full-length",
        26,
        True,
    )
    assert (only.peak_load_factor, only.mean_wait) == pytest.approx((1, 150))
    assert only.train_km == 2 * 49 * 6


def test_a_rush_within_the_hour_shortens_the_headways_until_the_target_is_met():
    # 1,200 an hour for half an hour average 600, which a train every 600 s would carry.
    scenario = seven_stations(passengers={"crush_load": 3})
    (only,) = advise(scenario, demand(start=7, end=7.5, AG=1200), Budget()).options
    assert only.meets_target
    assert 280 <= only.scenario.intervals[0].area2_headway.up <= 305


def test_options_that_miss_the_target_say_so():
    # A train every 120 s, the least headway, takes 3,600 / 30 = 120.
    advice = advise(seven_stations(marked("D")), demand(AD=3600), Budget())
    assert [option.meets_target for option in advice.options] == [False, False]
    assert [option.short_turn for option in advice.options] == [("A", "D"), None]
    assert advice.options[0].peak_load_factor == pytest.approx(1.2)
    assert "No option meets the target" in advice.notes[0]


def test_those_who_come_before_service_do_not_shorten_the_headways():
    advice = advise(seven_stations(marked("D")), demand(start=5, AD=1200), Budget())
    best = advice.options[0]
    assert (best.short_turn, best.meets_target) == (("A", "D"), False)
    assert best.scenario.intervals[0].area2_headway.up >= 280
    assert "Start the first interval earlier" in advice.notes[0]


def test_a_fleet_cap_is_kept_only_by_the_options_within_it():
    # Full-length operation needs 26 trains, as above.
    advice = advise(seven_stations(marked("D"), limits={"max_fleet": 22}), demand(AD=1200), Budget())
    assert [option.scenario.limits.max_fleet for option in advice.options] == [22, None]
    assert "fleet cap of 22" in advice.notes[0]


def test_depots_and_terminal_rules_stay_at_their_stations():
    rules = [{"name": "D", "turnaround": [400, 900]}]
    scenario = seven_stations(marked("D"), line={"depots": ["B"]}, terminal=rules)
    best = advise(scenario, demand(AD=1200), Budget()).options[0]
    assert best.short_turn == ("A", "D")
    assert (best.scenario.track.has_depot("D"), best.scenario.turnaround_at("D")) == (False, (400, 900))
    assert check(best.scenario, best.plan) == []


def test_a_zone_with_no_depot_at_either_end_runs_no_short_service():
    need = Need(seven_stations(line={"depots": []}), demand(CE=1200))
    assert not need.candidate(("C", "E"), np.ones(1)).estimate.turns_short
    assert need.candidate(("A", "E"), np.ones(1)).estimate.turns_short


def test_rules_that_no_option_can_keep_are_named():
    scenario = seven_stations(marked("A"), terminal=[{"name": name, "depot_capacity": 1} for name in "AG"])
    with pytest.raises(InfeasibleError, match="No option has a plan"):
        advise(scenario, demand(AG=1200), Budget())


@pytest.mark.parametrize(
    ("marks", "zones"),
    [
        ({"D": True}, ["AD", "DG"]),
        ({"D": True, "C": False, "A": False}, ["AD", "DG"]),
        (dict.fromkeys("BCD", False), ["AE", "AF", "EF", "EG", "FG"]),
        (dict.fromkeys(NAMES, False), []),
    ],
)
def test_marks_say_which_zones_are_allowed(marks, zones):
    assert allowed_zones(seven_stations(marks).line) == [tuple(zone) for zone in zones]


def test_a_zones_estimates():
    # A full-length train takes 900 s of the 100 an hour and 300 s of the 900: 25 + 75. Every third one is
    # full-length, with a round trip of 7,440 s; the others take 3,840 s.
    need = Need(seven_stations(), demand(AG=100, AD=900))
    estimate = need.candidate(("A", "D"), np.ones(1)).estimate
    assert estimate.fleet == pytest.approx(7440 / 900 + 2 * 3840 / 900)
    assert estimate.peak_load_factor == pytest.approx(1)
    assert estimate.mean_wait == pytest.approx(0.1 * 450 + 0.9 * 150)


def test_progress_runs_to_its_total():
    steps = []
    advise(seven_stations(marked("D")), demand(AG=300), Budget(), lambda *step: steps.append(step[:2]))
    assert steps == sorted(steps)
    assert (steps[0][0], steps[-1][0]) == (0, steps[0][1])


@pytest.mark.parametrize("stage", ["full-length", "Screening", "turning at"])
def test_cancelling_stops_it_within_the_step(stage):
    budget, texts = Budget(), []

    def cancel_at_stage(done, total, text):
        texts.append(text)
        if stage in text:
            budget.cancel()

    with pytest.raises(Cancelled):
        advise(seven_stations(), demand(AD=1200), budget, cancel_at_stage)
    assert [text for text in texts if stage in text] == texts[-1:]


def in_format_2_with_no_short_pattern(marks=None):
    return stop_turning(seven_stations(marks), "B").scenario.changed(line={"depots": None})


def test_a_set_of_stations_is_advised_on_a_line_of_format_2():
    # Full-length trains for the 960 an hour would be 7,440 / 375 = 20. With one every 900 s for the rest,
    # there are 8.3 of those, and up to 2 * 2,640 / 900 = 5.9 between C and E.
    # Whole trains and uneven gaps take more.
    scenario, wanted = in_format_2_with_no_short_pattern(marked("C", "E")), demand(AG=60, CE=900)
    advice = advise(scenario, wanted, Budget())
    best, full_length = advice.options[0], next(each for each in advice.options if not each.short_patterns)
    assert (best.turning_stations, best.meets_target, best.is_designed) == (("C", "E"), True, True)
    assert 14 <= best.fleet <= 18
    assert 20 <= full_length.fleet <= 24
    for option in advice.options:
        assert check(option.scenario, option.plan) == []
        assert board(option.scenario, option.plan, wanted).peak_load_factor == option.peak_load_factor
    assert advice.baseline.plan.fleet >= 20


def test_the_worth_of_a_new_turn_back():
    # Full-length trains alone are 7,440 / 300 = 24.8. One every 900 s takes 15 through riders, and so 85
    # others, who come in 268 s. With 9.4 short trips an hour: 7,440 / 900 + 9.4 * 3,840 / 3,600 = 18.3.
    scenario = seven_stations(marked("A"), line={"short_turn": ["F", "G"]})
    advice = advise(scenario, demand(AG=60, AD=1140), Budget())
    assert [option.short_turn for option in advice.options] == [None]
    best = advice.turn_backs[0]
    assert best.station == "D"
    assert best.trains == pytest.approx(24.8 - 18.3, abs=0.3)
