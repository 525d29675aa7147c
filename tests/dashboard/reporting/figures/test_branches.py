"""Every figure on the forked line of tests/fork.py.

The main path and the branch are 3 km each, so with a gap of 0.115 each band is 0.4425 deep.
"""

import json
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from plotly.graph_objects import Figure

from dashboard.reporting.figures import theme
from dashboard.reporting.figures.fleet_chart import depot_chart, in_service_chart
from dashboard.reporting.figures.headway_chart import headway_chart
from dashboard.reporting.figures.line_diagram import line_diagram
from dashboard.reporting.figures.schematic import schematic
from dashboard.reporting.figures.station_labels import StationLabel, thinned
from dashboard.reporting.figures.timetable_table import timetable_columns, timetable_rows
from dashboard.reporting.figures.train_diagram import train_diagram
from dashboard.reporting.figures.train_graph import train_graph
from tests.fork import WAYS, fork, fork_day, run, stations, timetable
from tests.lines import START

MAIN, AIRPORT = WAYS.values()
ALDER, BIRCH, CEDAR, DOGWOOD, JUNCTION, ELM, FIR = 0, 0.1475, 0.295, 0.4425, 0.5575, 0.77875, 1


def lines(graph, name):
    """Each unbroken line of the traces so named, as [(seconds after 06:00, level), ...]."""
    return [
        [(time - START, round(level, 5)) for time, level in part[:-1].tolist()]
        for trace in graph.select_traces({"name": name})
        for part in np.split(np.c_[trace.x, trace.y], np.flatnonzero(np.isnan(trace.x)) + 1)[:-1]
    ]


def key(graph):
    return graph.layout.annotations[-1].text


def test_a_line_breaks_at_the_junction_and_goes_on_in_the_branchs_band():
    graph = train_graph(fork(), fork_day())
    drawn = lines(graph, "Branch")
    assert [(300, ALDER), (420, BIRCH), (450, BIRCH), (570, CEDAR), (600, CEDAR)] in drawn  # A1
    assert [(600, JUNCTION), (720, ELM), (750, ELM), (870, FIR)] in drawn
    assert [(870, FIR), (870, 1.011), (1140, 1.011), (1140, FIR)] in lines(graph, "Turnaround")
    assert list(graph.layout.yaxis.ticktext[3:6]) == ["<b>Dogwood</b>", "<b>↳ Cedar</b>", "Elm"]


def test_a_branch_on_the_down_side_also_hangs_from_its_junction():
    scenario = fork(
        branch=[{"junction": "Birch", "side": "down", "stations": stations(Elm=2.5, Fir=4)}],
        pattern=[{"name": "Airport", "between": ["Fir", "Dogwood"]}],
        area=[{"name": "Spur", "between": ["Fir", "Birch"]}],
        interval=[{"start": "06:00", "end": "07:00", "headways": {"Spur": 600}}],
    )
    service = run("A", ["Fir", "Elm", "Birch", "Cedar", "Dogwood"], "06:00", 1) | {"direction": "up"}
    graph = train_graph(scenario, timetable(service))
    assert [(line[0], line[-1]) for line in lines(graph, "Branch")] == [
        ((0, FIR), (300, JUNCTION)),
        ((300, BIRCH), (570, DOGWOOD)),
    ]
    (pull_out,) = graph.select_traces({"name": "Pull-out"})
    assert pull_out.y[0] > FIR


def test_each_kind_has_its_own_dashes_and_a_place_in_the_key():
    more = [run("S", MAIN[:3], "06:40", 5), run("E", MAIN[::-1], "06:45", 6, empty=True)]
    graph = train_graph(fork(), timetable(*fork_day().to_dict()["services"], *more, chains_inferred=True))
    kinds = ("Full-length", "Short", "Express", "Branch", "Empty")
    assert len({next(graph.select_traces({"name": kind})).line.dash for kind in kinds}) == 5
    assert all(word in key(graph) for word in (*kinds, "inferred"))
    assert theme.text_width(key(graph)) < 900
    assert "Short" not in key(train_graph(fork(), fork_day()))


def test_with_many_areas_an_interval_gives_the_range_of_trains_an_hour():
    assert list(train_graph(fork(), fork_day()).layout.xaxis2.ticktext) == ["6–12"]


def test_an_express_keeps_its_load_past_a_station():
    class Loads:
        table = pd.DataFrame(
            {"service": "X", "station": ["Alder", "Cedar", "Elm", "Fir"], "load_factor": [1.2, 0.5, 0.1, 0]}
        )

    graph = train_graph(fork(), timetable(run("X", AIRPORT, "06:00", 1, skips=["Birch"])), loads=Loads())
    ends = {
        name: [(line[0][1], line[-1][1]) for line in lines(graph, name)] for name in ("Above 1", "0.4–0.7")
    }
    assert ends == {"Above 1": [(ALDER, BIRCH), (BIRCH, CEDAR)], "0.4–0.7": [(JUNCTION, ELM)]}


@pytest.mark.parametrize(
    "draw",
    [
        train_graph,
        train_diagram,
        depot_chart,
        lambda scenario, plan: headway_chart(scenario, plan, "up"),
        lambda scenario, plan: in_service_chart(scenario, {"Today": plan}),
    ],
)
def test_every_time_axis_covers_services_outside_the_scenarios_hours(draw):
    plan = timetable(run("Early", MAIN, "05:00", 1), run("Late", MAIN, "09:53", 2))
    figure = Figure(draw(fork(), plan).to_dict())
    shown = figure.layout.xaxis.autorangeoptions
    assert (shown.minallowed, shown.maxallowed) == (5 * 3600 - 180, 10 * 3600 + 180)
    assert (figure.layout.meta.get("chains") or figure.layout.meta["marks"])["plan"] == "today"


def test_a_gap_with_no_target_says_so_and_does_not_set_the_scale():
    plan = timetable(*(run(f"M{n}", MAIN, time, n) for n, time in enumerate(["06:00", "06:05", "09:00"])))
    figure = headway_chart(fork(), plan, "up")
    assert [piece[2][1] for piece in json.loads(figure.layout.meta["marks"]["pieces"])[:2]] == [
        "Trunk: 5:00, on its target of 5:00",
        "Trunk: 175:00, with no target",
    ]
    assert figure.layout.yaxis.range[1] == pytest.approx(1.1 * 600)


def test_of_many_depots_the_emptiest_share_a_line():
    ways = [AIRPORT, AIRPORT, AIRPORT[1:], AIRPORT[1:], AIRPORT[2:], AIRPORT[3:]]
    plan = timetable(*(run(f"A{n}", way, f"06:{n}0", n) for n, way in enumerate(ways)))
    assert {trace.name: (trace.y[0], trace.y[-1]) for trace in depot_chart(fork(), plan).data} == {
        "Alder": (2, 0),
        "Birch": (2, 0),
        "Fir": (0, 6),
        "2 others": (2, 0),
    }


def test_the_table_has_every_station_and_marks_those_passed():
    assert [each["headerName"] for each in timetable_columns(fork())[-3:]] == ["Dogwood", "Elm", "Fir"]
    row = next(row for row in timetable_rows(fork(), fork_day()) if row["service"] == "X2")
    stops = [row.get(f"stop{at}") for at in range(6)]
    assert (row["kind"], stops) == (
        "Express",
        ["06:15:00", "passes", "06:19:30", None, "06:22:00", "06:24:00"],
    )


def test_the_schematic_puts_a_branch_beside_the_main_path():
    places = [(each["along"], each["band"]) for each in schematic(fork(), fork_day())["stations"]]
    assert places == [(0, 0), (0.2, 0), (0.4, 0), (0.6, 0), (0.7, 1), (1, 1)]


def test_the_line_diagram_draws_each_pattern_over_its_own_stations():
    drawn = {trace.name: list(trace.x) for trace in Figure(line_diagram(fork()).to_dict()).data}
    assert drawn == {"Main": [0, 1, 2, 3, None], "Airport": [0, 1, 2, None, 5, 6, 7, None]}


def test_many_terminals_do_not_push_each_other_from_their_stations():
    labels = [StationLabel(at, str(at), terminal=True, end=at in (0, 39)) for at in range(40)]
    shown = thinned(labels, 2.5)
    assert {"0", "39"} < {label.text for label in shown}
    assert all(0 <= label.level - int(label.text) < 2.5 for label in shown)
    assert all(below.level - above.level >= 2.5 for above, below in pairwise(shown))
