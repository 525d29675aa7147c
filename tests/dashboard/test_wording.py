import pytest

from dashboard import wording
from tests.lines import five_station_plan, five_stations


def plan(**figures):
    return five_station_plan().model_copy(update=figures)


@pytest.mark.parametrize(
    ("weight", "words"),
    [
        (0.9, "worth 67 s"),
        (0.1, "worth 5,400 s"),
        (0.99, "worth 6.1 s"),
        (1, "Headways come"),
        (0, "Trains come"),
    ],
)
def test_the_weight_is_put_into_words(weight, words):
    assert words in wording.weight_meaning(five_stations(objective={"deviation_weight": weight}))


@pytest.mark.parametrize(
    ("short", "full", "words"),
    [
        ((68, 0), (86, 57_600), "saves 18 trains (20.9%): 68 against 86, with 57,600 s less"),
        ((11, 90), (10, 0), "costs 1 train (10.0%): 11 against 10, with 90 s more"),
        ((6, 0), (6, 0), "saves no trains: both need 6, with the same"),
    ],
)
def test_the_verdict_says_which_is_better(short, full, words):
    plans = [plan(fleet=fleet, deviation=deviation) for fleet, deviation in (short, full)]
    assert wording.verdict(*plans) == f"Short turning {words} headway deviation."


def test_only_a_proven_plan_is_called_the_best():
    assert wording.quality(five_stations(), plan(status="optimal")) == "Proven the best plan"
    assert wording.quality(five_stations(), plan()).endswith("within 1 train of the best possible")
