"""Verdicts on hand-made timetables, which need not pass the checker.

The line is that of tests/lines.py with a last run of 720 s, so a full-length trip takes 1,170 s and its train
is ready again after 1,290 s. At headway h, Alder needs ceil(1290 / h) trains. So does Elm, or
ceil(1290 / 2h) if every other service is short. Cedar needs none: a short train is ready before its return.
A short trip takes 270 s, so four of them save a train-hour.
"""

from dataclasses import replace

import numpy as np
import pytest

from dashboard.reporting.comparing.comparison import Comparison, Side
from dashboard.reporting.solved import Solved
from model.core.fields import DIRECTIONS
from model.core.plan import Service
from model.passengers.demand import Demand
from tests.lines import START, five_station_plan, five_stations, interval


def long_line(area2=300, area1=600):
    stations = five_stations().to_dict()["line"]["stations"]
    stations[-1]["run"] = 720
    return five_stations(line={"stations": stations}, interval=[interval("06:00", "08:00", area2, area1)])


def running(headway, *, full_every=1, scenario=None):
    """Even headways, with each service a chain of its own; the fleet is the same however they are chained."""
    scenario = scenario or long_line()
    services = []
    for direction in DIRECTIONS:
        route = scenario.line.route(direction)
        for number in range(sum(scenario.service_counts(direction))):
            first, last = route.ends(short=number % full_every > 0)
            time = START + number * headway
            places = {"origin": route.stations[first], "destination": route.stations[last]}
            times = {"departure": time + route.departures[first], "arrival": time + route.arrivals[last]}
            name = f"{direction}{number}"
            services.append(Service(id=name, direction=direction, chain=len(services), **places, **times))
    return Solved(scenario, five_station_plan().model_copy(update={"services": tuple(services)}))


def strategies(short_headway, full_headway):
    return Comparison.of_strategies(running(short_headway, full_every=2), running(full_headway))


def test_a_true_saving_names_its_price():
    assert strategies(300, 300).verdict == (
        "Short turning saves 2 trains (20.0%), 8 against 10 for full-length operation; "
        "the price is fewer peak trains outside the zone (6 an hour instead of 12). "
        "Full-length operation has 6 more train-hours."
    )


def test_the_baseline_is_named():
    comparison = Comparison.of_strategies(running(300, full_every=2), running(300), "nearest")
    assert "10 for the nearest full-length plan (none found serves the zone as well);" in comparison.verdict


def test_running_more_often_than_asked_is_no_fault():
    often = Side("Often", running(300, scenario=five_stations()))
    verdict = Comparison(often, Side("Asked", Solved(five_stations(), five_station_plan()))).verdict
    assert (often.solved.measures.deviation, often.solved.worst_gap_over_target) == (4800, 0)
    assert "deviation" not in verdict
    assert "over target" not in verdict


def test_tighter_turnarounds_are_given_up():
    def turning_after(lag):
        # Up service n forms down service n + lag, after lag * 300 - 570 s.
        solved = running(300, scenario=five_stations())
        chained = tuple(
            each.model_copy(update={"chain": at if at < 9 + lag else at - 9 - lag})
            for at, each in enumerate(solved.plan.services)
        )
        return Side(str(lag), Solved(solved.scenario, solved.plan.model_copy(update={"services": chained})))

    verdict = Comparison(turning_after(3), turning_after(4)).verdict
    assert "tighter turnarounds (median 5:30 instead of 10:30)" in verdict
    assert "more trains standing at a terminal (3 instead of 2)" in verdict


def test_a_saving_that_is_partly_thinning_says_how_much():
    # 4 + 2 trains run 9 an hour. Twelve an hour would take a third more, which is 2.
    assert strategies(400, 300).verdict.startswith(
        "Short turning saves 4 trains (40.0%), 6 against 10 for full-length operation, "
        "about 2 of them by thinning the peak to 9 trains an hour in the zone where the target is 12; "
    )


def test_a_saving_that_is_only_thinning_says_so():
    # Each way, 24 headways are 60 s over in area 2, and 60 s nearer to their target in area 1.
    thin, whole = Side("Thin", running(360)), Side("Whole", running(300))
    assert Comparison(thin, whole).verdict == (
        "“Thin” saves 2 trains (20.0%), 8 against 10 for “Whole”, but only by thinning the peak to 10 trains "
        "an hour in the zone where the target is 12; "
        "the price is fewer peak trains outside the zone (10 an hour instead of 12) "
        "and gaps up to 1:00 over target."
    )
    assert Comparison(whole, thin).verdict == Comparison(thin, whole).verdict


def test_a_looser_target_is_thinning_too():
    loose = Side("Loose", running(360, scenario=long_line(360)))
    verdict = Comparison(loose, Side("Whole", running(300))).verdict
    assert "but only by thinning the peak to 10 trains an hour in the zone instead of 12" in verdict


def test_thinning_outside_the_zone_is_found():
    # Elm needs 2 trains at every 900 s, not 3. Each way, 8 gaps in area 1 are 300 s over.
    thirds, halves = (Side(str(every), running(300, full_every=every)) for every in (3, 2))
    assert Comparison(thirds, halves).verdict == (
        "“3” saves 1 train (12.5%), 7 against 8 for “2”, but only by thinning the peak to 4 trains an hour "
        "outside the zone where the target is 6; the price is gaps up to 5:00 over target. "
        "“2” has 2 more train-hours."
    )


def test_on_the_same_fleet_the_gain_is_service():
    assert strategies(300, 360).verdict == (
        "With the same 8 trains, short turning runs 12 trains an hour in the zone at the peak, against 10 "
        "for full-length operation; "
        "the price is fewer peak trains outside the zone (6 an hour instead of 10). "
        "Full-length operation has gaps up to 1:00 over target and 6 more train-hours."
    )


def test_a_rival_that_thins_the_peak_is_not_called_better():
    assert strategies(300, 450).verdict == (
        "Short turning needs 8 trains, against 6 for full-length operation, which gets by on fewer "
        "by thinning the peak to 8 trains an hour in the zone where the target is 12. "
        "Full-length operation has gaps up to 2:30 over target and 6 more train-hours."
    )


def test_short_turning_may_save_nothing():
    short = Solved(five_stations(), five_station_plan())
    assert Comparison.of_strategies(short, running(300, scenario=five_stations())).verdict.startswith(
        "Short turning saves nothing: it needs 6 trains, as does full-length operation, and it brings fewer"
    )


@pytest.mark.parametrize(
    ("estimated", "words", "label"), [(False, "a", ""), (True, "an estimated", " (est.)")]
)
def test_passengers_pay_part_of_the_price(monkeypatch, estimated, words, label):
    # 3,600 an hour from Alder to Elm wait half a headway, and fill a train with one headway's worth.
    trips = np.zeros((1, 5, 5))
    trips[0, 0, 4] = 3600
    demand = Demand(np.array([[START, START + 3600]]), trips, estimated)
    monkeypatch.setattr("dashboard.reporting.solved.demand_for", lambda _scenario: demand)
    comparison = strategies(300, 300)
    assert (
        f"{words} mean wait outside the zone of 5:00 instead of 2:30 "
        f"and {words} peak load factor of 0.42 instead of 0.21."
    ) in comparison.verdict
    assert (f"Mean wait{label}", "5:00", "2:30", "+2:30", False) in comparison.differences


def test_plans_for_different_lines_share_one_table():
    line = five_stations().to_dict()["line"]
    line["stations"][-1]["name"] = "Fir"
    left = Side("Elm line", running(300))
    right = replace(left, label="Fir line", solved=running(300, scenario=five_stations(line=line)))
    comparison = Comparison(left, right)
    assert comparison.verdict == "“Fir line” needs 6 trains and “Elm line” 10, on another line."
    assert [row[:4] for row in comparison.differences[5:8]] == [
        ("Elm", "25", "0", "+25"),
        ("Fir", "0", "9", "−9"),
        ("Services", "50", "18", "+32"),
    ]
