"""A timetable as a GTFS feed: one route, with a block for each chain."""

import io
import logging
import zipfile

import pandas as pd

from model.core.clock import HOUR, clock
from model.core.fields import DIRECTIONS
from model.core.plan import Plan, Service
from model.core.scenario import Scenario
from model.core.timetable import stop_times
from model.core.track import Track
from model.evaluate.conflicts import conflict_statement, conflicts_of
from model.evaluate.measure import chains
from model.formats.timetables.block_names import block_names
from model.formats.timetables.exportable import refuse_unexportable
from model.formats.timetables.feed_details import ServiceDates, lacks
from model.validation.errors import InputError
from model.validation.phrases import some

AGENCY, ROUTE, CALENDAR = "operator", "line", "daily"

_METRO = 1
_WEEK = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def plan_feed(scenario: Scenario, plan: Plan, dates: ServiceDates) -> bytes:
    """The feed's zip file. Raises an `InputError` that names all that the scenario lacks."""
    if lacking := lacks(scenario, dates):
        raise InputError(*(lack.cause for lack in lacking))
    refuse_unexportable(scenario, plan)
    _warn_of_overlap(plan, dates)
    line = scenario.line
    tables = {
        "agency": _agency(scenario),
        "routes": _route(scenario, plan),
        "calendar": _calendar(dates),
        "stops": _stops(scenario.track),
        "trips": _trips(plan),
        "stop_times": _stop_times(scenario, plan),
    }
    if line.coordinates_credit:
        tables["attributions"] = _row(organization_name=line.coordinates_credit, is_producer=1)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, table in tables.items():
            archive.writestr(
                f"{name}.txt", table.to_csv(index=False, lineterminator="\n", float_format="%.6f")
            )
    return content.getvalue()


def _warn_of_overlap(plan: Plan, dates: ServiceDates) -> None:
    """The feed repeats daily, so a service 24 hours after the first from its station meets the next day's."""
    first: dict[tuple[str, str], int] = {}
    late = []
    for service in sorted(plan.services, key=lambda each: each.departure):
        start = first.setdefault((service.origin, service.direction), service.departure)
        if service.departure >= start + 24 * HOUR:
            late.append(f"{service.id} at {clock(service.departure)}")
    if late and dates.first < dates.last:
        logging.getLogger(__name__).warning(
            f"The feed repeats daily, so these services run on top of the next day's first: {some(late)}. "
            "Cancel them, or end the last interval earlier."
        )


def _row(**values: object) -> pd.DataFrame:
    return pd.DataFrame([values])


def _agency(scenario: Scenario) -> pd.DataFrame:
    operator = scenario.operator
    return _row(
        agency_id=AGENCY,
        agency_name=operator.name,
        agency_url=operator.url,
        agency_timezone=operator.timezone,
    )


def _route(scenario: Scenario, plan: Plan) -> pd.DataFrame:
    made = f"A {plan.strategy} plan made" if plan.strategy else "A timetable exported"
    made += f" with Turnback{'; its blocks are an estimate' if plan.chains_inferred else ''}"
    statement = conflict_statement(conflicts_of(scenario, plan))
    return _row(
        route_id=ROUTE,
        agency_id=AGENCY,
        route_long_name=scenario.name,
        route_desc=f"{made}. {statement}" if statement else made,
        route_type=_METRO,
    )


def _calendar(dates: ServiceDates) -> pd.DataFrame:
    first, last = (day.isoformat().replace("-", "") for day in dates)
    return _row(service_id=CALENDAR, **dict.fromkeys(_WEEK, 1), start_date=first, end_date=last)


def _stops(track: Track) -> pd.DataFrame:
    return pd.DataFrame(
        {"stop_id": number, "stop_name": station.name, "stop_lat": station.lat, "stop_lon": station.lon}
        for number, station in enumerate(track.stations, start=1)
    )


def _trips(plan: Plan) -> pd.DataFrame:
    blocks = block_names(chains(plan))
    return pd.DataFrame(
        {
            "route_id": ROUTE,
            "service_id": CALENDAR,
            "trip_id": service.id,
            "trip_headsign": _headsign(service),
            "direction_id": DIRECTIONS.index(service.direction),
            "block_id": blocks[service.chain],
        }
        for service in plan.services
    )


def _headsign(service: Service) -> str:
    """The last station to which passengers can ride."""
    called = [call.station for call in service.calls] if service.calls else [service.destination]
    return "" if service.empty else next((name for name in called[::-1] if name not in service.closed), "")


def _stop_times(scenario: Scenario, plan: Plan) -> pd.DataFrame:
    track, stops = scenario.track, stop_times(scenario, plan.services)
    table = pd.DataFrame(
        {
            "trip_id": stops["service"],
            "arrival_time": [clock(time, always_seconds=True) for time in stops["arrival"]],
            "departure_time": [clock(time, always_seconds=True) for time in stops["departure"]],
            "stop_id": stops["station_index"] + 1,
            "stop_sequence": stops.groupby("service").cumcount() + 1,
            "timepoint": 1,
        }
    )
    if not stops["open"].all():
        table["pickup_type"] = table["drop_off_type"] = (~stops["open"]).astype(int)
    if track.has_km:
        km = stops["station_index"].map(dict(enumerate(track.positions)))
        table["shape_dist_traveled"] = (km - km.groupby(stops["service"]).transform("first")).abs()
    return table
