from model.optimise.baseline import Baseline
from tests.lines import five_station_plan, five_stations, service
from tests.model.evaluate.test_stabling import plan_of
from turnback.cli.reports import show_comparison, show_front, show_plan


def plan(**figures):
    return five_station_plan().model_copy(update=figures)


def lines(capsys):
    return [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]


def test_a_plan_is_shown_by_depot_and_by_area(capsys):
    show_plan(five_stations(), plan())
    assert set(lines(capsys)) >= {
        "Weight 0.9. One train is worth 67 s of deviation.",
        "Fleet (trains to own) 6",
        "from Alder 3",
        "from Cedar 1",
        "from Elm 2",
        "area 2, in the zone 0 s",
        "of which short 8",
    }


def test_a_plan_is_shown_with_the_room_it_takes_and_its_overnight_moves(capsys):
    scenario = five_stations(line={"depots": []}, terminal=[{"name": "Elm", "depot_capacity": 3}])
    show_plan(scenario, plan_of(service("U0", "up", 0, chain=1), service("U1", "up", 300, chain=2)))
    assert set(lines(capsys)) >= {
        "Alder 0 2 2 0",
        "Cedar 0 – – –",
        "Elm 0 2 of 3 0 2",
        "Empty moves overnight: 2 trains from Elm to Alder (8.0 train-km).",
    }


def test_the_front_prices_each_train_and_marks_the_best_plan(capsys):
    show_front(five_stations(), [plan(), plan(pull_outs=4, fleet=4, deviation=100, objective=-0.07)])
    # Train-hours: 10 trips of 570 s and 8 of 270 s, and 6 turnarounds each of 330 and 630 s, make 13,620 s.
    assert set(lines(capsys)) >= {"6 6 3.8 0 s 0:00", "* 4 4 3.8 100 s 50 s 0:00"}


def test_a_comparison_gives_the_verdict_and_what_is_proven(capsys):
    show_comparison(
        five_stations(), plan(), Baseline(plan(strategy="full-length", status="optimal"), "services")
    )
    *table, saving, short, full = lines(capsys)
    assert "Fleet (trains to own) 6 6" in table
    assert (
        saving
        == "Short turning saves nothing: it needs 6 trains, as does full-length operation at the same weight."
    )
    assert "not proven (margin: 1 train)" in short
    assert full.startswith("Full-length: Proven")
