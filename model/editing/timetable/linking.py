"""Which arrival forms which departure."""

from collections.abc import Iterator
from itertools import product

from model.core.clock import clock
from model.core.plan import Service
from model.core.scenario import Scenario
from model.editing.timetable.draft import Draft
from model.validation.errors import InputError


def can_form(arrival: Service, departure: Service) -> bool:
    """Whether the train is there in time, whatever the turnaround limits."""
    return (
        arrival.destination == departure.origin and arrival.departure < departure.departure >= arrival.arrival
    )


def turns_within_limits(scenario: Scenario, arrival: Service, departure: Service) -> bool:
    if not can_form(arrival, departure):
        return False
    least, most = scenario.turnaround_at(departure.origin)
    return least <= departure.departure - arrival.arrival <= most


def link(draft: Draft, arrival: Service, departure: Service) -> None:
    """Their former partners are joined if the limits allow, or if there is no depot to go to."""
    if arrival.destination != departure.origin:
        raise InputError(
            f"{arrival.id} ends at {arrival.destination}, but {departure.id} starts at {departure.origin}."
        )
    if not can_form(arrival, departure):
        raise InputError(
            f"{departure.id} leaves at {clock(departure.departure)}, "
            f"before {arrival.id} arrives at {clock(arrival.arrival)}."
        )
    other_arrival, other_departure = draft.before(departure), draft.after(arrival)
    draft.join(arrival, departure)
    if other_arrival and other_departure and can_form(other_arrival, other_departure):
        must_stand = not draft.scenario.track.has_depot(departure.origin)
        if must_stand or turns_within_limits(draft.scenario, other_arrival, other_departure):
            draft.join(other_arrival, other_departure)


def swap(draft: Draft, one: Service, other: Service) -> None:
    if one.chain == other.chain:
        raise InputError(f"One train runs both {one.id} and {other.id}. Choose services of two trains.")
    pairs = product(draft.rest_of_day(one), draft.rest_of_day(other))
    meetings = [pair for pair in pairs if _stand_together(draft, *pair)]
    if not meetings:
        raise InputError(
            f"The trains of {one.id} and {other.id} are never at one terminal together from then on."
        )
    first, second = min(meetings, key=lambda pair: max(pair[0].arrival, pair[1].arrival))
    for arrival, departure in ((first, draft.after(second)), (second, draft.after(first))):
        if departure:
            draft.join(arrival, departure)


def _stand_together(draft: Draft, one: Service, other: Service) -> bool:
    """Whether each train could take over from the other. One that pulls in waits the longest turnaround."""
    if one.destination != other.destination or not (draft.after(one) or draft.after(other)):
        return False
    most = draft.scenario.turnaround_at(one.destination)[1]
    return all(
        can_form(arrival, departure)
        and (draft.after(arrival) or departure.departure - arrival.arrival <= most)
        for arrival, departure in ((one, draft.after(other)), (other, draft.after(one)))
        if departure
    )


def find_train(draft: Draft, departure: Service, former_origin: str | None = None) -> None:
    """Give a service that pulls out a train that would pull in there, if one suits."""
    if not draft.before(departure):
        _join_best(draft, ((each, departure) for each in draft.pull_ins()), former_origin)


def find_work(draft: Draft, arrival: Service, former_destination: str | None = None) -> None:
    """Give a train that pulls in a service that would pull out there, if one suits."""
    if not draft.after(arrival):
        _join_best(draft, ((arrival, each) for each in draft.pull_outs()), former_destination)


def _join_best(draft: Draft, pairs: Iterator[tuple[Service, Service]], former_end: str | None) -> None:
    """The shortest turnaround, of pairs that could have turned at `former_end`, or else within the limits."""
    scenario = draft.scenario
    possible = [pair for pair in pairs if can_form(*pair)]
    suited = [pair for pair in possible if former_end and _turned_short(scenario, *pair, former_end)]
    suited = suited or [pair for pair in possible if turns_within_limits(scenario, *pair)]
    if suited:
        draft.join(*min(suited, key=lambda pair: pair[1].departure - pair[0].arrival))


def _turned_short(scenario: Scenario, arrival: Service, departure: Service, former_end: str) -> bool:
    """Whether the wait between them is that of a train that would run on to `former_end`, turn and return."""
    track, here = scenario.track, arrival.destination
    out, back = track.stretch(here, former_end), track.stretch(former_end, here)
    if not (out and back and (out.direction, back.direction) == (arrival.direction, departure.direction)):
        return False
    dwell = track.stations[track.index[here]].dwell
    away = scenario.running_factor(arrival.departure) * (dwell.up + out.arrivals[-1])
    away += scenario.running_factor(departure.departure) * (dwell.down + back.arrivals[-1])
    least, most = scenario.turnaround_at(former_end)
    # A service's own times may differ from the line's.
    leeway = away / 10 if arrival.calls or departure.calls else 0
    return least - leeway <= departure.departure - arrival.arrival - away <= most + leeway
