"""From timed runs to a timetable."""

from collections.abc import Sequence

from model.core.plan import Call, Plan, Service
from model.editing.timetable.draft import Draft
from model.optimise.recovery.linking import standing_links
from model.optimise.recovery.runs import Link, Run
from model.optimise.recovery.situation import Situation

_EMPTY_RUN = "Empty"


def timetable(situation: Situation, name: str, runs: Sequence[Run], links: Sequence[Link]) -> Plan:
    """A service's first part keeps its id, and others get a number after it. One that changes is unlocked."""
    plan = situation.plan
    # The draft would refuse to break a locked link, which an incident may do.
    unlocked = tuple(each.model_copy(update={"locked": False}) for each in plan.services)
    draft = Draft(situation.scenario, plan.model_copy(update={"services": unlocked}))
    for path in (each for each in situation.paths if not each.done):
        draft.cut_before(path.service)
    services: dict[int, Service] = {}
    named = set()
    for at in sorted(range(len(runs)), key=lambda at: (runs[at].first, runs[at].departure)):
        path = runs[at].path
        if path.added or path in named:
            own_id = next(draft.unused_ids(_EMPTY_RUN if path.added else path.service.id))
        else:
            own_id = path.service.id
        named.add(path)
        services[at] = path.service if runs[at].as_planned else _service(situation, runs[at], own_id)
        draft.put(services[at])
    for path in (each for each in situation.paths if each not in named):
        draft.remove(path.service)
    for before, after in standing_links(situation, runs, links):
        draft.join(services[before], services[after])
    return draft.finished().model_copy(update={"name": name})


def _service(situation: Situation, run: Run, own_id: str) -> Service:
    old, times = run.path.service, run.times.tolist()
    # It still stands at the platform before it leaves and after it arrives, if the plan says so.
    came, goes = times[0], times[-1]
    if old.calls and not run.first:
        came = old.calls[0].arrival
        came += (times[0] - old.departure) * (came > situation.incident.at)
    if old.calls and run.last == run.path.end:
        goes += old.calls[-1].departure - old.arrival
    times = [came, *times, goes]
    calls, closed = [], []
    for column in range(run.first, run.last + 1):
        if run.stops[at := column - run.first]:
            station = situation.track.names[run.path.stretch.stations[column]]
            calls.append(Call(station, *times[2 * at : 2 * at + 2]))
            emptied = run.unloads is not None and column > run.unloads
            if emptied or station in old.closed or not run.path.stops[column]:
                closed.append(station)
    return old.model_copy(
        update={
            "id": own_id,
            "origin": calls[0].station,
            "destination": calls[-1].station,
            "departure": run.departure,
            "arrival": run.arrival,
            "calls": tuple(calls),
            "closed": tuple(closed) if run.served else (),
            "empty": not run.served,
            "locked": False,
        }
    )
