"""Operators' own days, against fleets that were worked out apart from the import."""

from pathlib import Path

import pytest

from model.formats.gtfs import read_day
from model.formats.importing.exact import import_day

FEEDS = Path(__file__).parents[5] / "shared" / "data" / "gtfs"

pytestmark = pytest.mark.skipif(not FEEDS.is_dir(), reason="the public feeds are not in ../shared")


@pytest.mark.parametrize(
    ("feed", "route", "date", "fleets", "branches"),
    [
        ("bengaluru_bmrcl_2024", "PURPLE", "2024-08-13", {240: 36, 180: 34}, 0),
        ("newyork_mta_2024", "2", "2024-12-17", {240: 36}, 1),
        ("sanfrancisco_bart_2016", "01", "2016-03-09", {240: 24}, 0),
    ],
)
def test_a_day_without_blocks_needs_its_known_fleet(feed, route, date, fleets, branches):
    day, notes = read_day(FEEDS / f"{feed}.zip", [route], date)
    for turnaround, fleet in fleets.items():
        result = import_day(day, notes, turnaround=turnaround)
        assert (result.plan.fleet, len(result.scenario.track.branches)) == (fleet, branches)


def test_two_routes_that_share_their_trains_need_eight_together():
    result = import_day(*read_day(FEEDS / "losangeles_lametro_2022.zip", ["802", "805"]))
    scenario = result.scenario
    assert (result.plan.fleet, result.plan.pull_outs, result.blocks) == (8, 8, 8)
    assert max(scenario.turnaround_at(name)[1] for name in scenario.track.terminals) == 13 * 60
