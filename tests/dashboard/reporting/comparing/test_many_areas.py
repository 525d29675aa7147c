"""The saving, and what each side gives up, between plans for a line of format 2."""

from dashboard.reporting.comparing.comparison import Comparison
from dashboard.reporting.comparing.curves_chart import curves_chart
from dashboard.reporting.solved import Solved
from tests.fork import WAYS, fork, fork_with_a_shuttle, run, timetable

TRUNK = WAYS["Dogwood"][:3]


def planned(scenario, strategy, ways, gap):
    """A train of its own for each of these ways, leaving Alder `gap` seconds apart from 06:00."""
    services = [
        run(f"S{at}", way, f"06:{at * gap // 60:02}:{at * gap % 60:02}", at + 1)
        for at, way in enumerate(ways)
    ]
    return Solved(scenario, timetable(*services, strategy=strategy, trains_priced="fleet"))


def test_the_sentence_names_the_area_that_pays():
    # The trunk has 24 an hour under both. Without the shuttle each branch has 12, and with it the 6 it asks.
    scenario, (main, airport) = fork_with_a_shuttle(), WAYS.values()
    short = planned(scenario, "short-turn", [main, TRUNK, airport, TRUNK, main, TRUNK, airport], 150)
    full = planned(scenario, "full-length", [main, airport] * 4, 150)
    assert Comparison.of_strategies(short, full, "like-for-like").verdict.startswith(
        "Short turning saves 1 train (12.5%), 7 against 8 for full-length operation with as good a zone "
        "service; the price is fewer peak trains between Cedar and Dogwood (6 an hour instead of 12) "
        "and fewer trains in 2 other areas"
    )


def test_a_saving_that_thins_the_peak_is_called_so():
    scenario, (main, airport) = fork_with_a_shuttle(), WAYS.values()
    short = planned(scenario, "short-turn", [main, airport] * 2, 300)
    full = planned(scenario, "full-length", [main, airport] * 4, 150)
    # In runs of one way an hour, it has 12 * 2 + 6 + 6 * 2 = 42 and lacks 12 * 2: 4 trains * 24 / 42 = 2.3.
    assert (
        "about 2 of them by thinning the peak to 12 trains an hour between Alder and Cedar "
        "where the target is 24"
    ) in (Comparison.of_strategies(short, full, "like-for-like").verdict)


def test_a_line_with_no_short_pattern_claims_no_saving():
    short, full = (planned(fork(), each, [*WAYS.values()], 300) for each in ("short-turn", "full-length"))
    assert Comparison.of_strategies(short, full, "like-for-like").verdict == (
        "This line has no short pattern, so there is no saving on full-length operation to claim. "
        "The plan needs 2 trains."
    )


def test_full_length_is_charted_by_what_is_over_target():
    # Both run the same two trains to Dogwood, 2:30 apart: 7:30 under North's target, and on the trunk's.
    scenario = fork_with_a_shuttle()
    plans = (planned(scenario, each, [WAYS["Dogwood"]] * 2, 150) for each in ("short-turn", "full-length"))
    short, full, *_ = curves_chart(Comparison.of_strategies(*plans).sides).to_dict()["data"]
    assert short["y"][0] - full["y"][0] == 450
    assert full["name"] == "Full-length (only gaps over target count)"
