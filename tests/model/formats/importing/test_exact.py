"""An import keeps every trip, call and block, and passes the check; or it refuses."""

import random
from dataclasses import replace
from itertools import pairwise

import pytest

from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.check import check
from model.formats.importing.exact import import_day
from model.formats.importing.source_day import Notes, Site, SourceDay
from model.validation.errors import InputError
from tests.source_days import both_ways, imported, said, trip


def assert_exact(trips, result):
    scenario, plan = Scenario.from_dict(result.scenario.to_dict()), Plan.from_dict(result.plan.to_dict())
    assert check(scenario, plan) == []
    assert {each.id: (each.block or "", each.calls) for each in plan.services} == {
        each.id: (each.block, tuple(visit[:3] for visit in each.visits)) for each in trips
    }


def test_the_result_is_today_in_format_2_after_the_reader_s_notes():
    trips = [trip("ABC", "06:00", block="7"), trip("CBA", "06:10", block="7")]
    notes = Notes(["A doubt."], ["An assumption."])
    result = import_day(SourceDay("Harbour", trips, operator={"name": "Metro"}), notes)
    assert_exact(trips, result)
    scenario, plan = result.scenario, result.plan
    assert (scenario.format, scenario.name, scenario.operator.name, scenario.line.depots) == (
        2,
        "Harbour",
        "Metro",
        ("A",),
    )
    assert (plan.format, plan.name, plan.fleet, plan.pull_outs, plan.chains_inferred) == (
        2,
        "Today",
        1,
        1,
        False,
    )
    assert (result.trips, result.blocks, result.doubts, result.assumptions[0]) == (
        2,
        1,
        ("A doubt.",),
        "An assumption.",
    )
    assert notes == Notes(["A doubt."], ["An assumption."])
    assert (scenario.limits.headway[0], scenario.line.overtaking) == (120, None)


@pytest.mark.parametrize(("leaves", "least"), [("06:00:45", 45), ("06:00", 0)])
def test_the_closest_trips_set_the_least_headway(leaves, least):
    result = imported([trip("ABC", "06:00", name="one"), trip("ABC", leaves, name="two")])
    assert result.scenario.limits.headway[0] == least
    assert '"one" and "two" at A' in said(result)


def test_overtaking_is_allowed_only_where_the_day_needs_it():
    local = trip("ABCDE", "06:00", dwell=300, name="local")
    result = imported([local, trip("AE", "06:07", run=480, name="express")])
    # The local stands at C from 06:09 to 06:14, and the express passes it at 06:11.
    assert result.scenario.line.overtaking == ("C",)
    assert '"express" passes "local"' in said(result)


@pytest.mark.parametrize(
    ("trips", "cause"),
    [
        ([], "no trips"),
        ([trip("AB", "06:00", name="T"), trip("BA", "07:00", name="T")], '2 services have the id "T"'),
        ([trip("AB", "06:00"), trip("BA", "200:00")], "7 days at most"),
        ([trip(["A", "Old  Mill"], "06:00")], 'would be renamed "Old Mill"'),
        ([trip("ABC", "06:00", run=[-60, 200], name="T")], "T goes back in time at B"),
        ([trip([f"S{at}" for at in range(401)], "06:00")], "401 stations; the limit is 400"),
    ],
)
def test_what_cannot_be_kept_is_refused(trips, cause):
    with pytest.raises(InputError, match=cause):
        imported(trips)


def test_a_day_whose_trains_all_start_within_an_area_has_its_hours():
    trips = [trip("BCE", "06:00"), trip("DCA", "07:00"), trip("ABCDE", "05:00", closed="ABCDE")]
    result = imported(trips)
    assert_exact(trips, result)
    assert result.scenario.start == 6 * 3600


def test_more_patterns_than_a_scenario_holds_lose_no_trip(monkeypatch):
    monkeypatch.setattr("model.formats.importing.patterns.MAX_PATTERNS", 1)
    trips = [*both_ways(600, "ABC"), trip("AB", "09:00")]
    result = imported(trips)
    assert_exact(trips, result)
    assert "the 1 most used of the day's 2 patterns" in said(result)


def random_ways(dice):
    """Up paths that make a tree: each runs along part of an earlier one, and goes on to new stations."""
    names = (f"S{number}" for number in range(1000))
    ways = [[next(names) for _ in range(dice.randint(2, 8))]]
    for _ in range(dice.randint(0, 4)):
        known, new = dice.choice(ways), [next(names) for _ in range(dice.randint(1, 3))]
        cut = dice.randrange(1, len(known))
        ways.append([*known[: cut + 1], *new] if dice.random() < 0.5 else [*new, *known[cut - 1 :]])
    return ways


def random_trip(dice, way):
    return trip(
        way[:: dice.choice([1, -1])],
        dice.randrange(0, dice.choice([3600, 90000]), 30),
        run=[dice.choice([0, 60, 60, 95, 400]) for _ in way[1:]],
        dwell=dice.choice([0, 30, 200]),
        block=dice.choice(["", "", "1", "2", str(dice.randrange(20))]),
        direction=dice.choice(["", "0", "1"]),
        closed=[name for name in way if dice.random() < 0.1],
        from_elsewhere=dice.random() < 0.05,
    )


def random_sites(dice, names):
    spread = dice.choice([0, 0.01, 50])
    return {
        name: Site(dice.uniform(0, spread), dice.uniform(0, spread), dice.choice([None, dice.random()]))
        for name in names
        if dice.random() < 0.9
    }


@pytest.mark.parametrize("seed", range(40))
def test_any_day_on_a_tree_is_kept_on_that_tree(seed):
    dice = random.Random(seed)
    ways = random_ways(dice)
    whole = [random_trip(dice, way) for way in ways]
    whole[0] = replace(whole[0], visits=tuple(visit._replace(open=True) for visit in whole[0].visits))
    parts = ([name for name in dice.choice(ways) if dice.random() < 0.7] for _ in range(dice.randrange(40)))
    trips = [*whole, *(random_trip(dice, part) for part in parts if len(part) > 1)]
    sites = random_sites(dice, [name for way in ways for name in way])
    result = imported(trips, sites, turnaround=dice.choice([None, 0, 300]))
    assert_exact(trips, result)
    track = result.scenario.track
    found = {frozenset((track.names[each.lower], track.names[each.upper])) for each in track.sections}
    assert found == {frozenset(pair) for way in ways for pair in pairwise(way)}


@pytest.mark.parametrize("seed", range(60))
def test_trips_between_any_stations_are_kept_or_their_track_is_refused(seed):
    dice = random.Random(seed)
    names = "ABCDEFGHI"[: dice.randint(4, 9)]
    ways = [dice.sample(names, dice.randint(2, 4)) for _ in range(dice.randint(1, 7))]
    trips = [random_trip(dice, sorted(way) if dice.random() < 0.8 else way) for way in ways * 3]
    try:
        result = imported(trips, random_sites(dice, names))
    except InputError as error:
        assert any(cause in str(error) for cause in ("a ring", "no trip joins", "No trip carries"))
    else:
        assert_exact(trips, result)
