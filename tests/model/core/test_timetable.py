from model.core.plan import Service
from model.core.timetable import stop_times
from tests.lines import START, five_stations, service


def test_stop_times_have_dwells_between_the_terminals_only():
    stops = stop_times(five_stations(), [Service(**service("D1", "down", 0, chain=1, short=True))])
    assert list(stops.station) == ["Cedar", "Birch", "Alder"]
    assert list(stops.station_index) == [2, 1, 0]
    assert list(stops.arrival - START) == [300, 420, 570]
    assert list(stops.departure - START) == [300, 450, 570]
