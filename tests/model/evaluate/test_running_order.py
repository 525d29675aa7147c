from model.core.plan import Service
from model.evaluate.running_order import running_order
from tests.lines import START, five_stations, service

LINE = five_stations().line


def test_services_are_ordered_by_line_time_not_by_departure():
    # The short one leaves Cedar at 300 s, after the other has left Elm at 120 s, but runs ahead of it.
    full = Service(**service("full", "down", 120, chain=1))
    short = Service(**service("short", "down", 0, chain=2, short=True))
    up = Service(**service("up", "up", 60, chain=3))
    assert running_order(LINE, [full, up, short], "down") == [
        (short, START, True),
        (full, START + 120, False),
    ]
