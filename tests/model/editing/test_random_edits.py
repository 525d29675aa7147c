"""Any sequence of edits gives a sound scenario or a refusal, and every way of saving it gives it back."""

import random

import pytest

from dashboard.state.variants.settings import Settings, from_link, to_link
from model.core.line import Station
from model.editing.branches import NewStation, add_branch, remove_branch
from model.editing.patterns import add_pattern, change_pattern, remove_pattern, stop_turning
from model.editing.settings import rename_area, set_depot
from model.editing.stations import paths_of, rename_station, with_stations
from model.formats.scenario_file import scenario_from_bytes, scenario_to_toml
from model.formats.scenario_workbook.writing import scenario_to_workbook
from model.validation.errors import InputError
from tests.fork import fork
from tests.lines import five_stations
from tests.random_trees import random_tree

NAMES = [
    "#1",
    "=1+1",
    "007",
    "2:30",
    "a > b",
    "none",
    "北站",
    'Oak, "Old"',
    "<b>",
    "name",
    "up",
    "1.50",
]


def any_edit(draw, scenario):
    track = scenario.track
    station, other = draw.sample(track.names, 2)
    pattern, area = draw.choice(track.patterns), draw.choice(track.areas)
    name = draw.choice([*NAMES, f"N{draw.randrange(99)}"])
    skips = [track.names[at] for at in track.way(*pattern.between)[1:-1] if draw.random() < 0.3]
    edits = [
        lambda: add_branch(scenario, station, draw.choice(["up", "down"]), [NewStation(name, 90)]),
        lambda: remove_branch(scenario, station),
        lambda: add_pattern(scenario, (station, other), name=draw.choice(["", name])),
        lambda: change_pattern(scenario, pattern.name, name, skips),
        lambda: remove_pattern(scenario, pattern.name),
        lambda: stop_turning(scenario, station),
        lambda: set_depot(scenario, station, draw.random() < 0.5),
        lambda: rename_area(scenario, area.name, name),
        lambda: rename_station(scenario, station, name),
        lambda: with_a_row_more_or_less(draw, scenario, name),
    ]
    return draw.choice(edits)()


def with_a_row_more_or_less(draw, scenario, name):
    path, stations = draw.choice(list(enumerate(paths_of(scenario))))
    at = draw.randrange(len(stations))
    if len(stations) > 3 and draw.random() < 0.5:
        del stations[at]
        stations[0] = stations[0].model_copy(update={"run": None})
    else:
        marks = [each.km for each in stations]
        beyond = marks[0] is not None and (*marks, 2 * marks[-1] - marks[-2])[at + 1]
        km = None if marks[0] is None else round((marks[at] + beyond) / 2, 6)
        stations.insert(at + 1, Station(name=name, km=km, run=60))
    return with_stations(scenario, stations, path)


@pytest.mark.parametrize("seed", range(24))
def test_any_edits_leave_a_sound_scenario_that_can_be_saved(seed):
    draw = random.Random(seed)
    scenario, applied = [five_stations(), fork(), random_tree(seed)][seed % 3], 0
    for _ in range(30):
        try:
            scenario = any_edit(draw, scenario).scenario
        except InputError as error:
            # A fault in a table that the user never touched would be the edit's own.
            assert not any(
                fault.startswith(("area", "interval", "pattern", "terminal")) for fault in error.faults
            )
            continue
        applied += 1
        track = scenario.track
        served = {at for each in track.patterns for at in track.stretch(*each.between).sections}
        assert served == {at for area in track.areas for at in area.sections}
    assert applied >= 5
    assert scenario_from_bytes(scenario_to_toml(scenario).encode()) == scenario
    assert scenario_from_bytes(scenario_to_workbook(scenario)) == scenario
    assert from_link(to_link(Settings(scenario=scenario))).scenario == scenario
