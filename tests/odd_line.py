"""The five-station plan with names that trip up spreadsheets, moved so that it runs across midnight."""

from model.core.plan import Plan
from tests.lines import NAMES, START, five_station_plan, five_stations, interval

ODD_NAMES = ("=1+1", '西直门, "West"', "+Cedar", "-Dogwood", "@Elm")
OPERATOR = {"name": "Métro", "url": "https://example.org", "timezone": "Europe/Paris"}


def odd_line_at_midnight():
    """The scenario, with all that GTFS needs, and its plan. It starts at 23:55."""
    stations = [
        station | {"name": ODD_NAMES[at], "lat": 48 + 0.009 * at, "lon": -2.5}
        for at, station in enumerate(five_stations().to_dict()["line"]["stations"])
    ]
    scenario = five_stations(
        name="=Odd & line",
        line={"stations": stations, "short_turn": ODD_NAMES[:3:2], "coordinates_credit": "© Mappers"},
        operator=OPERATOR,
        interval=[interval("23:55", "24:35")],
    )
    plan = five_station_plan().to_dict()
    for service in plan["services"]:
        for end in ("origin", "destination"):
            service[end] = ODD_NAMES[NAMES.index(service[end])]
        for time in ("departure", "arrival"):
            service[time] += scenario.start - START
    return scenario, Plan.from_dict(plan)
