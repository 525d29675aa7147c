"""Comparisons in which a side has calls of its own, on the forked line of tests/fork.py."""

from dataclasses import replace

import numpy as np

from dashboard.reporting import wording
from dashboard.reporting.comparing.comparison import Comparison, Side
from dashboard.reporting.comparing.side import ON_SCREEN, TODAY
from dashboard.reporting.curves import CurvePoint
from dashboard.reporting.exports import report
from dashboard.reporting.solved import Solved
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.formats.demand.store import keep_demand
from model.passengers.demand import Demand
from tests.fork import WAYS, fork, fork_day, fork_tables, run, timetable
from tests.lines import START, interval

MAIN, AIRPORT = WAYS.values()
DAY = Side(TODAY, Solved(fork(), fork_day()))


def on_the_main_path():
    """A format 1 plan without the branch: one train runs out and back, turning in 2:30."""
    line = fork_tables()["line"] | {"short_turn": ["Alder", "Cedar"]}
    scenario = Scenario.from_dict({"name": "Fork", "line": line, "interval": [interval()]})
    figures = {"deviation": 0, "pull_outs": 1, "fleet": 1, "objective": 0, "bound": 0}
    services = [run("U", MAIN, "06:00", 1), run("D", MAIN[::-1], "06:09:30", 1)]
    plan = Plan.from_dict({"strategy": "full-length", "status": "feasible", "services": services, **figures})
    return Side(ON_SCREEN, Solved(scenario, plan))


def rows(left, right):
    return {row.label: row[1:4] for row in Comparison(left, right).differences}


def test_a_plan_for_the_main_path_is_on_the_same_line_and_says_what_it_leaves_out():
    # Today's turnarounds are 4:30, 5:00, 5:00 and 7:00, and all four trains leave Alder within the hour.
    assert Comparison(DAY, on_the_main_path()).verdict == (
        "The plan on screen needs 1 train and today's timetable 4. "
        "The plan on screen leaves out Elm and Fir, where today's timetable calls with 4 services. "
        "It runs 2 services against 8, and 1 train one way in the busiest hour against 4; "
        "its median turnaround is 2:30 against 5:00."
    )


def test_sides_with_different_areas_share_every_other_row():
    # Today's chains are out for 19:00, 23:30, 21:00 and 23:30, and the plan's for 16:30.
    assert rows(DAY, on_the_main_path()) == {
        "Fleet": ("4", "1", "+3"),
        "Most out at once": ("4", "1", "+3"),
        "Pull-outs": ("4", "1", "+3"),
        "Alder": ("4", "1", "+3"),
        "Dogwood": ("0", "0", "0"),
        "Fir": ("0", "0", "0"),
        "Cedar": ("0", "0", "0"),
        "Services": ("8", "2", "+6"),
        "Short": ("0", "0", "0"),
        "Train-km": ("32", "6", "+26"),
        "Train-hours": ("1.4", "0.3", "+1.1"),
        "Median turnaround": ("5:00", "2:30", "+2:30"),
        "Trains in the busiest hour": ("4", "1", "+3"),
    }
    assert "different areas" in Comparison(DAY, on_the_main_path()).note


def test_passengers_are_compared_only_over_the_same_stations(monkeypatch):
    def first_two_stations(scenario):
        trips = np.zeros((1, *[len(scenario.track.names)] * 2))
        trips[0, 0, 1] = 60
        return Demand(np.array([[START, START + 600]]), trips, False)

    monkeypatch.setattr("dashboard.reporting.solved.demand_for", first_two_stations)
    day = Side(TODAY, Solved(fork(), fork_day()))
    # They wait half of the 5 minutes between trains.
    assert rows(day, day)["Mean wait"] == ("2:30", "2:30", "0:00")
    assert "Mean wait" not in rows(day, on_the_main_path())
    assert "loads are not compared" in Comparison(day, on_the_main_path()).note


def test_the_sentence_gives_both_mean_waits():
    counts = keep_demand(b"start,end,origin,destination,passengers\n6:00,6:10,Alder,Birch,60\n", "counts.csv")
    scenario = fork(passengers={"demand": counts})
    # They wait half of 10 minutes, and today half of 5.
    thin = Side("Thin", Solved(scenario, timetable(run("M1", MAIN, "06:00", 1), run("M2", MAIN, "06:10", 2))))
    assert (
        "Its mean wait is 5:00 against 2:30."
        in Comparison(thin, Side(TODAY, Solved(scenario, fork_day()))).verdict
    )


def test_sides_with_the_same_areas_compare_their_deviations():
    # On the trunk, down trains leave Cedar at 06:14:30, 06:24, 06:26:30 and 06:34: 270 + 150 + 150 s off.
    # The first of them is 570 s late, and the last trains are 2,400 and 1,260 s early.
    assert rows(DAY, DAY)["Trunk"] == ("4,800 s", "4,800 s", "0 s")


def test_what_rests_on_inferred_chains_is_marked():
    guessed = Side("Guessed", Solved(fork(), fork_day().model_copy(update={"chains_inferred": True})))
    table = rows(guessed, DAY)
    assert table["Fleet"] == table["Pull-outs"] == ("4 est.", "4", "0 est.")
    assert table["Services"] == ("8", "8", "0")
    assert Comparison(guessed, DAY).verdict.startswith("“Guessed” needs an estimated 4 trains and today's")


def test_missing_empty_runs_are_named_and_no_saving_is_claimed():
    one_way = timetable(*(run(f"M{n}", MAIN, f"06:{n}0", n) for n in range(6)))
    verdict = Comparison(DAY, Side("One way", Solved(fork(), one_way))).verdict
    assert "“One way” has at most 1 train out at once, so its empty runs seem to be missing" in verdict
    assert "saves" not in verdict


def test_an_empty_run_is_no_service():
    back = timetable(run("M", MAIN, "06:00", 1), run("E", MAIN[::-1], "06:10", 1, empty=True))
    table = rows(Side("Back", Solved(fork(), back)), DAY)
    assert (table["Services"], table["Empty runs"]) == (("1", "8", "−7"), ("1", "0", "+1"))


def test_the_least_used_of_many_depots_share_a_row():
    origins = ["Alder"] * 4 + ["Birch"] * 3 + ["Cedar"] * 2 + ["Elm"]
    runs = (run(f"A{n}", AIRPORT[AIRPORT.index(at) :], f"06:{n}5", n) for n, at in enumerate(origins[:6]))
    late = (run(f"B{n}", AIRPORT[AIRPORT.index(at) :], f"07:{n}5", 9 + n) for n, at in enumerate(origins[6:]))
    table = rows(Side("Many", Solved(fork(), timetable(*runs, *late))), DAY)
    assert [table[name][0] for name in ("Alder", "Birch", "Cedar", "Other stations")] == ["4", "3", "2", "1"]


def test_the_report_has_a_curve_only_if_a_side_has_one():
    plain = report.html(DAY, on_the_main_path())
    assert b"needs 1 train" in plain
    assert b"Trains against even headways" not in plain
    curved = replace(on_the_main_path(), curve=(CurvePoint(1, 1, 0),))
    assert b"Trains against even headways" in report.html(DAY, curved)


def test_a_timetable_without_a_status_is_not_called_the_best_found():
    assert wording.quality(fork(), fork_day()) == "Not claimed to be the best"


def test_passengers_whom_no_train_serves_are_counted_against_a_side():
    counts = keep_demand(b"start,end,origin,destination,passengers\n6:00,6:05,Alder,Fir,40\n", "counts.csv")
    scenario = fork(passengers={"demand": counts})
    cut = Side("Cut", Solved(scenario, timetable(run("M1", MAIN, "06:00", 1))))
    whole = Side(TODAY, Solved(scenario, fork_day()))
    assert rows(cut, whole)["No train goes there"] == ("40", "0", "+40")
    assert "No train goes there" not in rows(whole, whole)
