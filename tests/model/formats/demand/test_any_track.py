"""Demand files for a real line: its branches, its own names for stations, and its night."""

import pytest

from model.core.line import Line
from model.core.track import Track
from model.formats.demand.reading import read_demand
from model.formats.demand.sources import demand_for, load_demand
from model.formats.scenario_file import load_scenario
from tests.fork import fork, fork_tables

HEADER = "hour,origin,destination,passengers\n"


def track_of(first, *others):
    stations = [{"name": first}, *({"name": name, "run": 120} for name in others)]
    return Track(Line(short_turn=(first, others[0]), stations=stations), (), (), ())


def read(rows, track=None, **options):
    return read_demand((HEADER + rows).encode(), "d.csv", track or fork().track, **options)


def test_exits_on_a_branch_are_moved_back_by_the_time_along_it():
    # Alder to Fir takes 9:30, so they set out from 06:50:30 to 07:50:30, and 270 s of that is before 06:55.
    demand = read("7,Alder,Fir,3600\n", times="exit").demand
    assert (demand.bands[0].tolist(), demand.trips[0, 0, 5]) == ([24_600, 24_900], pytest.approx(270))


@pytest.mark.parametrize(
    ("written", "on_the_line"),
    [("Old Mill - Cedar", "Cedar"), ("Cedar (Old Mill)", "Cedar"), ("Cedar", "Old Mill/Cedar")],
)
def test_a_double_name_is_matched_with_a_note(written, on_the_line):
    reading = read(f"7,Alder,{written},9\n", track_of("Alder", "Birch", on_the_line))
    assert reading.demand.trips[0, 0, 2] == 9
    assert f'"{written}" in the file was taken to be the line\'s "{on_the_line}".' in reading.notes


@pytest.mark.parametrize(
    "others",
    [
        ["Elm - North", "Elm"],
        ["Elm - North", "Elm - South"],
        ["Elm - Fir"],
        ["Elm - Birch"],
        ["Elm Park Corner"],
    ],
)
def test_a_name_in_doubt_is_left_out_with_a_note(others):
    reading = read("7,Alder,Birch,5\n" + "".join(f"7,Alder,{name},9\n" for name in others))
    assert reading.demand.trips.sum() == 5 + 9 * ("Elm" in others)
    assert any("Left out" in note and others[0] in note for note in reading.notes)


def test_exits_off_the_line_are_named():
    counts = b"station,hour,entries,exits\nAlder,7,10,0\nFir,7,0,10\nYew Tree,7,0,4\n"
    notes = read_demand(counts, "d.csv", fork().track).notes
    assert "Left out the exits at stations that are not on the line: Yew Tree." in notes


@pytest.mark.parametrize(
    ("start", "end", "hours", "expected"),
    [
        ("05:00", "23:00", [0, 7], {(0, 1): 60, (7, 8): 60}),
        # The last train sets out before midnight, and is still running after it.
        ("05:00", "23:55", [0, 7], {(7, 8): 60, (24, 25): 60}),
        ("05:00", "25:30", [1, 2], {(2, 3): 60, (25, 26): 60}),
        ("00:15", "24:30", [0], {(0.25, 1): 45, (24, 24.25): 15}),
        ("00:15", "25:00", [0, 24], {(0, 1): 60, (24, 25): 60}),
    ],
)
def test_the_small_hours_go_to_the_trains_that_run_then(tmp_path, start, end, hours, expected):
    (file := tmp_path / "d.csv").write_text(HEADER + "".join(f"{hour},Alder,Fir,60\n" for hour in hours))
    scenario = fork(interval=[fork_tables()["interval"][0] | {"start": start, "end": end}])
    demand = load_demand(scenario, file).demand
    found = {tuple(band / 3600): trips.sum() for band, trips in zip(demand.bands, demand.trips, strict=True)}
    assert found == pytest.approx(expected)


def test_the_line_4_estimate_fits_its_stations_from_either_end_but_no_fork():
    paper = load_scenario("line4-day")
    names = paper.line.names[::-1]
    whole = {"name": "All", "between": [names[0], names[-1]]}
    real = fork(
        line={"stations": [{"name": names[0]}, *({"name": name, "run": 120} for name in names[1:])]},
        branch=None,
        pattern=[whole],
        area=[whole],
        interval=[{"start": "06:00", "end": "07:00", "headways": {"All": 300}}],
        passengers={"demand": "line4-estimate"},
    )
    assert demand_for(real).trips[2, -1, -3] == demand_for(paper).trips[2, 0, 2]
    spur = {"junction": names[5], "side": "up", "stations": [{"name": "Spur", "run": 60}]}
    forked = demand_for(real.changed(branch=[spur])).trips
    assert (forked[2, -2, -4], forked[:, -1].sum()) == (demand_for(paper).trips[2, 0, 2], 0)
