import datetime

import pytest
from pydantic import TypeAdapter, ValidationError

from model.core.fields import Count, EachWay, Name, Number, PositiveSeconds, TimeOfDay
from model.validation.phrases import did_you_mean


def read(kind, value):
    return TypeAdapter(kind).validate_python(value)


def test_one_number_stands_for_both_directions():
    both = read(EachWay[PositiveSeconds], 90)
    assert (both["up"], both["down"], both.model_dump()) == (90, 90, 90)


def test_each_direction_may_have_its_own_number():
    each = read(EachWay[PositiveSeconds], {"up": "1:30", "down": 95})
    assert (each["up"], each["down"], each.model_dump()) == (90, 95, {"up": 90, "down": 95})


@pytest.mark.parametrize("kind", [Count, Number, PositiveSeconds])
def test_true_is_not_a_number(kind):
    with pytest.raises(ValidationError, match="must be a number, not true"):
        read(kind, True)


def test_a_time_of_day_may_be_a_toml_time_but_not_a_bare_number():
    assert read(TimeOfDay, datetime.time(7, 5)) == 25_500
    with pytest.raises(ValidationError, match="not a time of day"):
        read(TimeOfDay, 7)


def test_names_that_look_alike_are_equal():
    assert read(Name, " Cafe\u0301\u00a0 Square ") == "Caf\u00e9 Square"


@pytest.mark.parametrize(("name", "cause"), [("  ", "empty"), ("a\x1b[2J", "control characters")])
def test_a_name_must_be_printable(name, cause):
    with pytest.raises(ValidationError, match=cause):
        read(Name, name)


def test_only_a_near_name_is_suggested():
    assert did_you_mean("CEDER", ["Alder", "Cedar"]) == '; did you mean "Cedar"?'
    assert did_you_mean("Willow", ["Alder", "Cedar"]) == ""
