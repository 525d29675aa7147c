import numpy as np
import pytest
from plotly.graph_objects import Figure

from dashboard.reporting.figures.load_chart import load_chart
from model.passengers.boarding import board
from model.passengers.demand import Demand
from tests.lines import START, five_station_plan, five_stations


def alder_to_elm():
    """One passenger every 5 s from 06:00 to 06:40."""
    trips = np.zeros((1, 5, 5))
    trips[0, 0, 4] = 480
    return Demand(np.array([[START, START + 2400]]), trips)


def chart(station, direction="up", *, estimated=False):
    scenario = five_stations(train={"capacity": 100})
    loads = board(scenario, five_station_plan(), alder_to_elm())
    return load_chart(scenario, {"<Mine>": loads, "Other": loads}, station, direction, estimated=estimated)


def notes(figure):
    return " ".join(note.text for note in figure.layout.annotations)


def test_a_point_for_each_train_as_it_leaves():
    mine, other = chart("Birch").data
    assert list(mine.x) == [START + 150 + 300 * train for train in range(9)]
    # 120 passengers gather between full-length trains, and short ones are of no use to them.
    assert list(mine.y) == pytest.approx([0, 0, 1.2, 0, 1.2, 0, 1.2, 0, 1.2])
    assert list(mine.customdata[2]) == ["U2", "06:12:30", 120]
    assert mine.name == "&lt;Mine&gt;"
    assert mine.marker.symbol != other.marker.symbol


def test_trains_that_end_at_the_station_are_left_out():
    assert [row[0] for row in chart("Cedar").data[0].customdata] == ["U0", "U2", "U4", "U6", "U8"]
    assert "Trains in this direction end at Elm" in notes(chart("Elm"))


def test_the_line_at_1_and_the_peak_are_in_view():
    layout = chart("Birch").layout
    assert (layout.shapes[0].y0, layout.shapes[0].y1) == (1, 1)
    assert layout.yaxis.range[1] > 1.2
    assert chart("Birch", "down").layout.yaxis.range[1] > 1


def test_only_an_estimate_is_labelled_as_one():
    assert "Estimated" in chart("Birch", estimated=True).layout.yaxis.title.text
    assert "Estimated" not in chart("Birch").layout.yaxis.title.text


def test_plotly_accepts_every_property():
    assert len(Figure(chart("Birch", estimated=True).to_dict()).data) == 2
