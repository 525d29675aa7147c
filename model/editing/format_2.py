"""State the paper's line in format 2, for an edit that one zone cannot hold."""

from itertools import pairwise

from model.core.scenario import Scenario
from model.core.stretch_names import StretchNames, numbered
from model.editing.edited import Edited

CONVERTED = (
    "One zone cannot describe this, so the line now has patterns and areas (format 2). Its headways are the "
    "same, but each now holds by the clock where its area begins, and the search decides how many services "
    "run. Undo takes this back."
)


def depots_of(scenario: Scenario) -> list[str]:
    """The stations that have a depot, by name or by default, in the track's order."""
    track = scenario.track
    places = {*track.terminals, *(scenario.line.depots or ())}
    return [name for name in track.names if name in places and track.has_depot(name)]


def in_format_2(scenario: Scenario) -> Edited:
    """The same line, targets, depots and objective. A scenario of format 2 stays as it is."""
    if not scenario.has_zone:
        return Edited(scenario)
    stations, (first, last) = scenario.line.names, scenario.line.zone
    stops = sorted({0, first, last, len(stations) - 1})
    naming = StretchNames(stations)

    def rows(stretches: list[tuple[int, int]]) -> list[dict[str, object]]:
        ends = [(stations[start], stations[stop]) for start, stop in stretches]
        names = numbered(map(naming.between, ends))
        return [{"name": name, "between": between} for name, between in zip(names, ends, strict=True)]

    areas = rows(list(pairwise(stops)))
    intervals = [
        {
            "start": row["start"],
            "end": row["end"],
            "headways": {
                area["name"]: row["area2_headway" if start == first else "area1_headway"]
                for area, start in zip(areas, stops, strict=False)
            },
        }
        for row in scenario.to_dict()["interval"]
    ]
    converted = scenario.changed(
        format=2,
        line={"short_turn": None, "depots": depots_of(scenario)},
        pattern=rows([(stops[0], stops[-1]), (first, last)]),
        area=areas,
        objective={"trains": scenario.trains_priced},
        interval=intervals,
    )
    return Edited(converted, (CONVERTED,))
