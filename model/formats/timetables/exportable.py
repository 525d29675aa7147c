"""What no file of times can hold."""

from model.core.plan import Plan
from model.core.scenario import Scenario
from model.core.timetable import misfit, service_groups
from model.validation.errors import Faults


def refuse_unexportable(scenario: Scenario, plan: Plan) -> None:
    """Raises an `InputError` for a service that would otherwise be left out, or given a wrong time."""
    faults, track = Faults(), scenario.track
    groups = service_groups(scenario, plan.services)
    if sum(len(group.services) for group in groups) < len(plan.services):
        faults += (f"{each.id} {cause}" for each in plan.services if (cause := misfit(track, each)))
    for group in groups:
        faults += (
            f"{service.id} starts before 00:00, which a timetable file cannot show"
            for service, first in zip(group.services, group.arrivals[:, 0], strict=True)
            if first < 0
        )
    faults.refuse()
