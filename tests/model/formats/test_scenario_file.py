import pytest

from model.formats.scenario_file import (
    load_scenario,
    scenario_from_bytes,
    scenario_from_text,
    scenario_to_toml,
)
from model.validation.errors import InputError
from tests.lines import five_stations, interval

WITH_A_TABLE = r"""
[line]
short_turn = ["Alder", "Birch"]
stations = 'tables\stations.csv'

[[interval]]
start = "06:00"
end = "07:00"
area2_headway = 300
area1_headway = 600
"""


@pytest.mark.parametrize("name", ["line4-a", "line4-b", "line4-day"])
def test_line_4_has_the_published_trip_times(name):
    line = load_scenario(name).line
    up, down = line.route("up"), line.route("down")
    assert (up.arrivals[-1], down.arrivals[-1]) == (4925, 4952)
    for route in (up, down):
        assert route.arrivals[route.zone[1]] - route.departures[route.zone[0]] == 3305


def test_a_written_scenario_reads_back():
    scenario = five_stations(
        name='地铁 "4" \\ [b]',
        limits={"max_fleet": 9, "balanced": True},
        objective={"scales": [894, 46]},
        interval=[interval("23:00:30", "25:00", area2={"up": 300, "down": 240}, services=20)],
    )
    assert scenario_from_bytes(scenario_to_toml(scenario).encode("utf-16")) == scenario


def test_a_faulty_cell_of_a_station_table_hides_no_other_fault(tmp_path):
    (tmp_path / "tables").mkdir()
    (tmp_path / "tables" / "stations.csv").write_text(
        "name,km,run,dwell\nAlder,0,\nBirch,far,soon\n,2,-5\nCedar,1,\nAlder,4,60\n"
    )
    (tmp_path / "a.toml").write_text(WITH_A_TABLE)
    with pytest.raises(InputError) as raised:
        load_scenario(tmp_path / "a.toml")
    causes = [
        *('"far" is not', '"soon" is not', "row 4: name", "row 4: run"),
        *('"Alder" is listed 2 times', '"Cedar" needs a run', '"Cedar" (km 1) does not lie beyond'),
    ]
    assert all(cause in fault for cause, fault in zip(causes, raised.value.faults, strict=True))


def test_a_station_table_is_found_from_the_scenario_file(tmp_path):
    (tmp_path / "tables").mkdir()
    (tmp_path / "tables" / "stations.csv").write_text("name,run\nAlder,\nBirch,120\nCedar,90\n")
    (tmp_path / "line.toml").write_text(WITH_A_TABLE)
    assert load_scenario(tmp_path / "line.toml").line.route("up").arrivals == (0, 120, 210)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (WITH_A_TABLE, "an upload cannot reach"),
        ("[line]\nshort_turn = [Alder]", "line 2"),
        ('{"format": 1}', "looks like JSON"),
    ],
)
def test_unusable_text_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        scenario_from_text(text)


@pytest.mark.parametrize(
    ("name", "hint"), [("line4b", 'did you mean "line4-b"'), ("xyz", "bundled ones are")]
)
def test_an_unknown_name_gets_a_hint(name, hint):
    with pytest.raises(InputError, match=hint):
        load_scenario(name)
