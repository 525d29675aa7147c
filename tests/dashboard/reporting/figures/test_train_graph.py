from itertools import pairwise

import numpy as np
import pytest
from plotly.graph_objects import Figure

from dashboard.reporting.figures.bands import bands_of
from dashboard.reporting.figures.station_labels import LABEL_HEIGHT
from dashboard.reporting.figures.train_graph import train_graph
from dashboard.reporting.figures.train_sheet import BOTTOM, TOP, sheet
from model.formats.scenario_file import load_scenario
from tests.lines import START, five_station_plan, five_stations, interval


@pytest.fixture(scope="module")
def graph():
    return train_graph(five_stations(), five_station_plan())


def paths(graph, name):
    """Each line of the traces so named, as (colour, [(seconds after 06:00, level), ...])."""
    return [
        (trace.line.color, [(time - START, round(level, 3)) for time, level in part[:-1].tolist()])
        for trace in graph.select_traces({"name": name})
        for part in np.split(np.c_[trace.x, trace.y], np.flatnonzero(np.isnan(trace.x))[:-1] + 1)
    ]


def line_of(names, zone, runs):
    stations = [{"name": name, "run": run} for name, run in zip(names, [None, *runs], strict=True)]
    return five_stations(line={"stations": stations, "short_turn": zone})


def test_plotly_accepts_every_property(graph):
    assert len(Figure(graph.to_dict()).data) == len(graph.data)


def test_each_service_is_drawn_with_its_dwells_as_flat_steps(graph):
    full, short = ([points for _, points in paths(graph, name)] for name in ("Full-length", "Short"))
    assert (len(full), len(short)) == (10, 8)
    assert [(300, 0), (420, 0.25), (450, 0.25), (570, 0.5)] in short  # U1
    assert [(600, 0.5), (720, 0.25), (750, 0.25), (870, 0)] in short  # D1
    d0 = [(0, 1), (120, 0.75), (150, 0.75), (270, 0.5), (300, 0.5), (420, 0.25), (450, 0.25), (570, 0)]
    assert d0 in full


def test_only_short_services_are_dashed(graph):
    assert {trace.name for trace in graph.data if trace.line.dash} == {"Short"}


def test_a_chain_keeps_its_colour_and_six_chains_get_six(graph):
    lines = paths(graph, "Full-length") + paths(graph, "Short")
    by_start = {points[0]: colour for colour, points in lines}
    assert by_start[0, 0] == by_start[1200, 1] == by_start[2100, 0]  # U0, D4 and U7
    assert len(set(by_start.values())) == 6


def test_turnarounds_lie_outside_their_terminal_and_stack_where_they_overlap(graph):
    links = sorted(points for _, points in paths(graph, "Turnaround"))
    assert len(links) == 12
    # At Alder a train comes every 300 s and stays 330 s, so two lanes take turns.
    at_alder = [points for points in links if points[0][1] == 0]
    assert at_alder[0] == [(570, 0), (570, -0.011), (900, -0.011), (900, 0)]
    assert [points[1][1] for points in at_alder] == [-0.011, -0.022] * 3
    assert [points[1][1] for points in links if points[0][1] == 0.5] == [0.511, 0.522, 0.511]


def test_each_chain_has_a_pull_out_and_a_pull_in(graph):
    (outs,), (ins,) = (graph.select_traces({"name": name}) for name in ("Pull-out", "Pull-in"))
    assert sorted(outs.x - START) == [0, 0, 300, 600, 600, 600]
    assert sorted(ins.x - START) == [2370, 2370, 2370, 2670, 2970, 2970]  # U6 U7 D6, D7, U8 D8
    assert outs.marker.symbol != ins.marker.symbol


def test_without_km_stations_are_spaced_by_running_time():
    scenario = line_of("PQR", ["P", "Q"], [100, 300])
    assert bands_of(scenario.track).rows == ({0: 0, 1: 0.25, 2: 1},)


def test_a_zone_in_the_middle_has_area_1_on_both_sides():
    layout, _ = sheet(five_stations(line={"short_turn": ["Dogwood", "Birch"]}), 1050, 480)
    shades = [(shape["y0"], shape["y1"]) for shape in layout["shapes"] if shape["type"] == "rect"]
    assert shades == [(0, 0.25), (0.25, 0.75), (0.75, 1)]
    assert [note["text"][3:9] for note in layout["annotations"][:3]] == ["Area 1", "Area 2", "Area 1"]


@pytest.mark.parametrize("height", [250, 480])
@pytest.mark.parametrize(
    "scenario", [load_scenario("line4-b"), line_of([f"S{n}" for n in range(400)], ["S1", "S398"], [60] * 399)]
)
def test_labels_never_overlap_and_name_every_terminal(scenario, height):
    axis = sheet(scenario, 1050, height)[0]["yaxis"]
    pixels = (height - TOP - BOTTOM) / (axis["range"][0] - axis["range"][1])
    assert min(below - above for above, below in pairwise(axis["tickvals"])) * pixels > LABEL_HEIGHT - 1e-6
    assert {f"<b>{name}</b>" for name in scenario.track.terminals} < set(axis["ticktext"])
    assert max(axis["tickvals"]) < axis["range"][0]


def test_intervals_show_their_targets_and_times_run_past_midnight():
    night = [interval("22:00", "24:00", 150, 300), interval("24:00", "26:00", {"up": 300, "down": 240})]
    layout, _ = sheet(five_stations(interval=night), 520, 480)
    assert layout["xaxis2"]["ticktext"] == ["2:30 / 5:00", "4:00–5:00 / 10:00"]
    assert layout["xaxis"]["ticktext"] == ["22:00", "23:00", "24:00", "25:00", "26:00"]


def test_station_names_stay_text():
    layout, _ = sheet(line_of(["P", "Q", "<i>&%{x}$", "S"], ["P", "Q"], [60] * 3), 1050, 480)
    assert layout["yaxis"]["ticktext"][2] == "&lt;i&gt;&amp;&#37;{x}&#36;"
