import pytest

from dashboard.reporting import wording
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


def test_only_a_proven_plan_is_called_the_best():
    assert wording.quality(five_stations(), plan(status="optimal")) == "Proven the best plan"
    assert wording.quality(five_stations(), plan()).endswith("not proven (margin: 1 train)")
    assert wording.quality(five_stations(), plan(bound=-99.0)) == "Best plan found, not proven best"
