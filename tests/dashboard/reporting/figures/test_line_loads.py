"""Alder to Elm on trains of 100 places: four full-length trains carry 120 each, and the rest nobody."""

import numpy as np
from plotly.graph_objects import Figure

from dashboard.reporting.figures.load_map import load_map
from dashboard.reporting.figures.load_profile import load_profile
from dashboard.reporting.figures.train_graph import train_graph
from model.passengers.boarding import board
from tests.dashboard.reporting.figures.test_load_chart import alder_to_elm
from tests.lines import START, five_station_plan, five_stations

SCENARIO = five_stations(train={"capacity": 100})
LOADS = board(SCENARIO, five_station_plan(), alder_to_elm())


def test_the_profile_sets_passengers_against_places():
    figure = load_profile(SCENARIO, {"Mine": LOADS}, "up", START, estimated=False)
    carried, places = Figure(figure.to_dict()).data
    assert list(carried.y) == [480] * 4
    # Five full-length trains, and four short ones from Alder to Cedar.
    assert list(places.y) == [900, 900, 500, 500]


def test_the_map_shows_each_stations_fullest_train():
    figure = load_map(SCENARIO, LOADS, "up", estimated=True)
    assert np.nanmax(figure.data[0].z, axis=1).tolist() == [1.2] * 4
    assert "Estimated" in figure.layout.annotations[0].text


def test_each_section_is_coloured_by_its_load():
    graph = train_graph(SCENARIO, five_station_plan(), loads=LOADS)
    sections = {trace.name: np.isnan(trace.x).sum() for trace in graph.data}
    assert (sections["0.4–0.7"], sections["0.7–1"], sections["Above 1"]) == (0, 0, 4 * 4)
