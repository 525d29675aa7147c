"""The figures under the train graph, for the hand-made plan of tests/lines.py."""

import json

import pytest
from plotly.graph_objects import Figure

from dashboard.reporting.figures.fleet_chart import depot_chart, in_service_chart
from dashboard.reporting.figures.headway_chart import headway_chart
from dashboard.reporting.figures.timetable_table import timetable_rows
from dashboard.reporting.figures.train_diagram import train_diagram
from dashboard.reporting.figures.train_graph import train_graph
from tests.lines import START, five_station_plan, five_stations, interval

SCENARIO, PLAN = five_stations(), five_station_plan()


def hovers(figure):
    return [list(lines) for _, _, lines, _, _ in json.loads(figure.layout.meta["marks"]["pieces"])]


@pytest.mark.parametrize(
    "draw",
    [
        lambda: headway_chart(SCENARIO, PLAN, "up"),
        lambda: train_diagram(SCENARIO, PLAN),
        lambda: in_service_chart(SCENARIO, {"Short-turn": PLAN}),
        lambda: depot_chart(SCENARIO, PLAN),
    ],
)
def test_a_figure_is_valid_and_shares_the_train_graphs_colours_and_key(draw):
    marks = Figure(draw().to_dict()).layout.meta["marks"]
    chains = train_graph(SCENARIO, PLAN).layout.meta["chains"]
    assert marks["colours"] == chains["colours"]
    assert marks["plan"] == chains["plan"] == "short-turn"


def test_long_names_are_cut_in_the_legend_and_whole_on_hover():
    names = [f"A variant with a name much too long for a legend, {end}" for end in ("one", "two")]
    traces = in_service_chart(SCENARIO, dict.fromkeys(names, PLAN)).data
    assert [trace.name[-1] for trace in traces] == ["…", "…"]
    assert all(name in traces[0].hovertext[0] for name in names)


def test_headways_stand_against_their_targets():
    figure = headway_chart(five_stations(interval=[interval(area2=290, area1=650)]), PLAN, "down")
    assert {trace.name: set(trace.y) for trace in figure.data} == {
        "Area 1 actual": {600},
        "Area 1 target": {650},
        "Area 2 actual": {300},
        "Area 2 target": {290},
    }
    assert hovers(figure)[0][:2] == ["After D0 · chain 4", "Area 1: 10:00, 0:50 under its target of 10:50"]


def test_the_diagram_tells_a_trains_day():
    assert [lines[1:] for lines in hovers(train_diagram(SCENARIO, PLAN)) if "Train 3" in lines[0]] == [
        ["In the depot at Alder", "Until 06:10"],
        ["U2: Alder to Elm", "From 06:10 until 06:19:30"],
        ["Turnaround of 10:30 at Elm", "From 06:19:30 until 06:30"],
        ["D6: Elm to Alder", "From 06:30 until 06:39:30"],
        ["In the depot at Alder", "From 06:39:30"],
    ]


def test_trains_in_service_start_and_end_at_none():
    (trace,) = in_service_chart(SCENARIO, {"Short-turn": PLAN}).data
    assert trace.name == "Short-turn (peak 6, fleet 6)"
    assert list(trace.y) == [0, 2, 3, 6, 3, 2, 0, 0]


def test_a_short_services_row_has_times_only_in_the_zone():
    row = next(row for row in timetable_rows(SCENARIO, PLAN) if row["service"] == "D1")
    assert (row["train"], row["chain"], row["next"], row["start"]) == (4, 5, "U4", START + 600)
    stops = [row.get(f"stop{at}") for at in range(5)]
    assert stops == ["06:14:30", "06:12:30", "06:10:00", None, None]
