from dashboard.reporting.figures.peak_view import on_the_peak, peak_span
from dashboard.reporting.figures.train_graph import train_graph
from model.core.clock import HOUR
from tests.lines import five_station_plan, five_stations
from tests.model.passengers.test_late_peak import plan_of

# Hourly from 06:00 to 12:00, and every five minutes from 08:00 until the last arrives at 09:29:30.
DAY = plan_of(sorted({*range(0, 6 * HOUR + 1, HOUR), *range(2 * HOUR, 2 * HOUR + 4801, 300)}))


def test_a_graph_opens_on_the_busiest_hour_and_a_half():
    layout = on_the_peak(train_graph(five_stations(), DAY), [DAY]).to_dict()["layout"]
    assert layout["xaxis"]["range"] == layout["meta"]["peak"] == [8 * HOUR, 9.5 * HOUR]


def test_a_short_day_is_shown_whole():
    assert peak_span([five_station_plan()]) is None


def test_so_are_two_days_if_one_runs_nothing_at_the_peak():
    assert peak_span([DAY, plan_of([0, 600])]) is None
