import pytest

from model.core.scenario import Scenario
from model.validation.errors import InputError
from tests.lines import five_stations, interval


def faults(**tables):
    with pytest.raises(InputError) as refusal:
        Scenario.from_dict(five_stations().to_dict() | tables, "my.toml")
    return list(refusal.value.faults)


def test_all_faults_come_at_once_each_with_its_place():
    assert faults(limits={"headwy": [1, 2]}, train={"capacity": 0}, interval=[interval(area2=1.5)]) == [
        'my.toml: limits > headwy: is not a known key; did you mean "headway"?',
        "my.toml: train > capacity: must be above 0, not 0",
        "my.toml: interval 1 > area2_headway: must be a whole number, not 1.5",
    ]


def test_a_faulty_value_does_not_hide_the_faults_between_values():
    line = five_stations().to_dict()["line"] | {"short_turn": ["Alder", "Ceder"]}
    line["stations"][1] |= {"name": "Elm", "dwell": -1}
    intervals = [interval(area1=0), interval("06:30", "06:10", area1=0, services=900_000_000)]
    found = faults(line=line, interval=intervals, terminal=[{"name": "Oak", "berths": 0}])
    causes = [
        "dwell: must be",
        "listed 2 times",
        '"Ceder"',
        "interval 2: ends at",
        "overlaps",
        "10,000",
        '"Oak" is not',
    ]
    assert [cause for cause in causes if not any(cause in fault for fault in found)] == []
    assert len(found) == len(causes) + 3  # the two headways, and the berths


def test_a_fault_in_a_station_names_the_station_and_direction():
    line = five_stations().to_dict()["line"]
    line["stations"][2]["run"] = {"up": 120, "down": -5}
    assert faults(line=line) == ["my.toml: line > stations 3 (Cedar) > run > down: must be above 0, not -5"]


def test_a_newer_format_is_the_only_fault_named():
    (fault,) = faults(format=3, novelty=True)
    assert "update Turnback" in fault


def test_a_long_list_of_faults_is_cut_short():
    found = faults(interval=[interval(area2=0)] * 40)
    assert (len(found), found[-1]) == (31, "and 10 more faults")


@pytest.mark.parametrize("wrong", [None, True, -1, "text", [], [[]], {}, {"up": {}}, [{"name": 1}]])
@pytest.mark.parametrize("key", ["short_turn", "stations"])
def test_a_value_of_any_wrong_shape_is_named(key, wrong):
    line = five_stations().to_dict()["line"] | {key: wrong}
    assert all(fault.startswith(f"my.toml: line > {key}") for fault in faults(line=line))


@pytest.mark.parametrize(
    "tables",
    [{"\ud800": 1}, {"interval": [interval("\ud800")]}, {"passengers": {"demand": "\ud800"}}],
)
def test_what_is_not_proper_text_is_refused_in_words_that_can_be_shown(tables):
    (fault,) = faults(**tables)
    assert fault.encode().startswith(b"my.toml: ")
