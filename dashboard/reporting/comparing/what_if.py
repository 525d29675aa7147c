"""An incident's three timetables side by side: the plan, only waiting, and the recovery."""

from dataclasses import dataclass
from functools import cached_property

from dashboard.reporting.comparing.tables import Table
from dashboard.reporting.solved import Solved
from dashboard.reporting.wording import NO_FIGURE
from model.core.clock import HOUR, clock, duration
from model.evaluate.disruption import Disruption, disruption
from model.formats.demand.sources import demand_for
from model.optimise.recovery.incident import Incident
from model.passengers.demand import Demand
from model.passengers.losses import Losses, assumed_demand, losses
from model.validation.phrases import counted, listed

HEADINGS = ("", "Plan", "Only waiting", "Recovery")


@dataclass(frozen=True)
class WhatIf:
    """All is measured from the timetables, so `recovered` may have been edited since it was found."""

    incident: Incident
    planned: Solved
    waiting: Solved
    recovered: Solved

    @cached_property
    def disruptions(self) -> list[Disruption]:
        """Of only waiting, and of the recovery."""
        scenario, plan = self.planned.scenario, self.planned.plan
        return [disruption(scenario, plan, each.plan) for each in (self.waiting, self.recovered)]

    @cached_property
    def losses(self) -> list[Losses]:
        """Likewise."""
        scenario, plan = self.planned.scenario, self.planned.plan
        demand, others = (
            self._demand or assumed_demand(scenario, plan),
            (self.waiting.plan, self.recovered.plan),
        )
        return losses(scenario, demand, plan, others, self.incident.lasting)

    @cached_property
    def _demand(self) -> Demand | None:
        return demand_for(self.planned.scenario)

    @property
    def _is_estimate(self) -> bool:
        return self._demand is None or self._demand.estimated

    @property
    def summary(self) -> str:
        """What happens to the services. It needs no boarding."""
        waiting, recovered = self.disruptions
        if not any(each.back_at != 0 for each in self.disruptions):
            return f"{self.incident.description}. No service is affected."
        if waiting == recovered:
            told = f"Nothing was found that does better than waiting, which {self._effect(waiting)}"
            return f"{self.incident.description}. {told}."
        return (
            f"{self.incident.description}. Recovery {self._effect(recovered)}; only waiting "
            f"{self._effect(waiting)}."
        )

    @property
    def sentence(self) -> str:
        """The summary, and what passengers lose."""
        if all(each.back_at == 0 for each in self.disruptions):
            return self.summary
        waiting, recovered = (_amount(each.hours) for each in self.losses)
        about = "an estimated " * self._is_estimate
        against = (
            "either way" if waiting == recovered else f"with recovery, against {waiting} by only waiting"
        )
        return f"{self.summary} Passengers lose {about}{recovered} hours {against}."

    def _effect(self, found: Disruption) -> str:
        counts = [
            ("cancels {}", len(found.cancelled)),
            ("turns {} short", len(found.turned_short)),
            (f"delays {{}} by up to {duration(found.longest_delay)}", len(found.delayed)),
        ]
        given = [(words, count) for words, count in counts if count]
        # Only the first count says what is counted.
        done = [
            words.format(f"{count:,}" if at else counted(count, "service"))
            for at, (words, count) in enumerate(given)
        ]
        if not done:
            return "runs every service on time"
        back = "is not back on the timetable today"
        return listed([*done, f"is back on the timetable at {self._back(found)}" if found.back_at else back])

    def _back(self, found: Disruption) -> str:
        """Up to the next minute."""
        if found.back_at is None:
            return "Not today"
        return clock(-(-max(found.back_at, self.incident.at) // 60) * 60) if found.back_at else NO_FIGURE

    @property
    def table(self) -> Table:
        days, lost, est = self.disruptions, self.losses, " (est.)" * self._is_estimate
        sides = (self.planned, self.waiting, self.recovered)
        usual = self.planned.scenario.passengers.longest_wait
        longest_wait, patience = duration(usual), duration(usual + self.incident.lasting)
        rows = [
            ("Back on the timetable", NO_FIGURE, *map(self._back, days)),
            ("Services cancelled", "0", *(f"{len(each.cancelled):,}" for each in days)),
            ("Services turned short", "0", *(f"{len(each.turned_short):,}" for each in days)),
            ("Services delayed", "0", *(f"{len(each.delayed):,}" for each in days)),
            ("Longest delay", "0:00", *(duration(each.longest_delay) for each in days)),
            ("Train-hours not run", "0", *(_amount(each.seconds_not_run / HOUR) for each in days)),
            ("Empty runs added", "0", *(f"{each.empty_runs_added:,}" for each in days)),
            (f"Passenger-hours lost{est}", "0", *(_amount(each.hours) for each in lost)),
            ("  in waiting", "0", *(_amount(each.waiting / HOUR) for each in lost)),
            ("  in riding", "0", *(_amount(each.riding / HOUR) for each in lost)),
            (f"Left for over {longest_wait}{est}", "0", *(f"{round(each.long_waits):,}" for each in lost)),
            (f"Give up after {patience}{est}", "0", *(f"{round(each.never_carried):,}" for each in lost)),
            ("Rules broken", *(f"{len(each.violations):,}" for each in sides)),
        ]
        return Table(HEADINGS, rows, self._note)

    @property
    def _note(self) -> str:
        notes = [
            "Plan is the timetable just before the incident. "
            "In only waiting, every train keeps its route and its order. Passengers' figures are above the "
            "plan's own. Those who cannot get through count until they board or give up."
        ]
        if self._demand is None:
            notes.append(
                "Est.: there is no demand, so trains are assumed to run half full, with riders spread evenly."
            )
        elif self._demand.estimated:
            notes.append("Est.: from estimated demand, not counts.")
        return " ".join([*notes, "The recovery is the best found, and is not proven optimal."])


def _amount(hours: float) -> str:
    return f"{round(hours):,}" if abs(hours) >= 10 else f"{round(hours, 1) + 0.0:g}"
