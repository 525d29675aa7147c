"""A published timetable as one side of a comparison."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from plotly.graph_objects import Figure

from dashboard.reporting.figures.published_graph import published_graph
from dashboard.reporting.wording import trains
from model.core.published import Published, PublishedTrip
from model.core.scenario import Scenario

if TYPE_CHECKING:
    from pandas import DataFrame

TODAY = "Today"


@dataclass(frozen=True)
class PublishedSide:
    """It has no targets to deviate from, and no passengers. `scenario` is the one imported with it."""

    label: str
    scenario: Scenario
    published: Published

    passengers = None
    estimated = False

    @property
    def fleet(self) -> int:
        return self.published.fleet

    @property
    def services(self) -> tuple[PublishedTrip, ...]:
        return self.published.trips

    @property
    def short_services(self) -> int:
        """The trips that do not call at both ends of the main path."""
        ends = {self.published.stations[0], self.published.stations[-1]}
        return sum(not ends <= {call.station for call in trip.calls} for trip in self.services)

    @property
    def summary(self) -> str:
        published = self.published
        chains = " (an estimate, from inferred chains)" if published.chains_inferred else " by its blocks"
        return f"{trains(self.fleet)}{chains}, {len(self.services):,} trips published for {published.date}"

    def stop_times(self) -> "DataFrame":
        return self.published.stop_times()

    def graph(self, width: int, height: int, key: str) -> Figure:
        return published_graph(self.scenario, self.published, width=width, height=height, key=key)
