"""Load figures on a fork, and for timetables on different scenarios of one line."""

import numpy as np
import pytest
from plotly.graph_objects import Figure

from dashboard.reporting.figures.load_map import load_map
from dashboard.reporting.figures.load_overlay import Leaving, LoadOverlay
from dashboard.reporting.figures.load_profile import load_profile
from dashboard.reporting.solved import Solved
from model.formats.demand.store import keep_demand
from model.validation.errors import TurnbackError
from tests.fork import WAYS, fork, fork_day, run, timetable
from tests.lines import START, five_stations

# Six a minute to each.
COUNTS = b"start,end,origin,destination,passengers\n5:55,6:15,Alder,Fir,120\n5:55,6:15,Alder,Cedar,120\n"


@pytest.fixture
def today():
    return Solved(fork(passengers={"demand": keep_demand(COUNTS, "counts.csv")}), fork_day())


def one_zone(names, passengers):
    """A line of format 1 with these stations, and one train from Alder to Dogwood at 06:15."""
    stations = [{"name": names[0]}, *({"name": name, "run": 120} for name in names[1:])]
    scenario = five_stations(line={"stations": stations, "short_turn": names[:2]}, passengers=passengers)
    way = "up" if names[0] == "Alder" else "down"
    return Solved(scenario, timetable(run("P", WAYS["Dogwood"], "06:15", 1, direction=way)))


def test_a_title_names_the_ends_ahead_and_the_real_area(today):
    places = [Leaving("Birch", "up"), Leaving("Elm", "up"), Leaving("Cedar", "down")]
    assert list(map(LoadOverlay({"Today": today}).title, places)) == [
        ("Leaving Birch", "to Dogwood or Fir · area Trunk"),
        ("Leaving Elm", "to Fir · area Spur"),
        ("Leaving Cedar", "to Alder · area Trunk"),
    ]


@pytest.mark.parametrize("step", [1, -1])
def test_two_scenarios_of_a_line_are_overlaid_at_stations_that_both_have(today, step):
    planned = one_zone(WAYS["Dogwood"][::step], {"demand": today.scenario.passengers.demand})
    overlay = LoadOverlay({"Today": today, "Planned": planned})
    assert overlay.offered == (WAYS["Dogwood"], WAYS["Dogwood"])
    place, other = overlay.places(None, ["Alder", "Elm"])
    assert other.station in WAYS["Dogwood"]
    on_board = [[point[2] for point in trace.customdata] for trace in overlay.chart(place).data]
    assert on_board == [[30, 90, 30, 90], [120]]


def test_a_side_without_demand_is_left_out_and_named(today):
    overlay = LoadOverlay({"Planned": one_zone(WAYS["Dogwood"], {}), "Today": today})
    assert list(overlay.plans) == ["Today"]
    assert all("no demand for “Planned”" in overlay.title(place).detail for place in overlay.places())
    with pytest.raises(TurnbackError, match="no passenger demand"):
        LoadOverlay({"Today": Solved(fork(), fork_day())})


def test_lines_that_only_cross_are_not_overlaid(today):
    counts = keep_demand(b"hour,origin,destination,passengers\n6,Alder,Yew,1\n", "other.csv")
    with pytest.raises(TurnbackError, match="different lines"):
        LoadOverlay({"Today": today, "Other": one_zone(["Alder", "Oak", "Yew"], {"demand": counts})})


def test_a_branch_follows_the_main_path_under_a_heading(today):
    profile = load_profile(today.scenario, {"Today": today.loads}, "up", START, estimated=False)
    assert list(Figure(profile.to_dict()).data[0].y) == [240, 240, 0, None, 120, 120]
    heat = load_map(today.scenario, today.loads, "up", estimated=False)
    labels = ["Alder", "Birch", "Cedar → Dogwood", "<b>Branch: Fir</b>", "Cedar → Elm", "Elm"]
    assert list(heat.layout.yaxis.ticktext) == labels
    assert np.isnan(heat.data[0].z).all(axis=1).tolist() == [False, False, False, True, False, False]


def test_a_direction_with_no_trains_is_drawn_empty(today):
    one_way = Solved(today.scenario, timetable(run("M1", WAYS["Dogwood"], "06:00", 1)))
    assert load_map(one_way.scenario, one_way.loads, "down", estimated=False).data[0].z.size == 0
    chart = LoadOverlay({"Today": one_way}).chart(Leaving("Birch", "down"))
    assert chart.layout.annotations[-1].text == "No train leaves Birch this way"
