"""Which train runs what in an imported day."""

import random

import pytest

from model.formats.importing.chains import find_chains
from model.formats.importing.source_day import Notes
from model.validation.errors import InputError
from tests.source_days import both_ways, every, imported, trip


def shuttle(*leaves, block="1", **keys):
    """Trips of 10 minutes, from A to B and back by turns, named for their times."""
    return [
        trip("BA" if at % 2 else "AB", time, run=600, block=block, name=time, **keys)
        for at, time in enumerate(leaves)
    ]


def chained(trips, **options):
    notes = Notes()
    found = find_chains(trips, notes, **options)
    return found, [[each.id for each in chain] for chain in found.chains], notes


def test_a_block_is_one_chain_and_widens_only_its_own_terminals():
    found, ids, notes = chained(shuttle("06:00", "06:11", "06:25", "06:40", "10:00"))
    assert (len(ids), found.fleet, found.inferred, notes.doubts) == (1, 1, False, [])
    assert found.turnaround == (120, 720)
    assert found.terminals == {"B": (60, 720), "A": (120, 11400)}
    assert 'B 1:00 (trip "06:00" to "06:11")' in notes.assumptions[1]
    assert 'A 190:00 (trip "06:40" to "10:00")' in notes.assumptions[2]


def test_a_turnaround_that_is_asked_for_cuts_shorter_ones():
    found, ids, notes = chained(shuttle("06:00", "06:13", "06:28"), turnaround=240)
    assert ids == [["06:00"], ["06:13", "06:28"]]
    assert (found.fleet, found.turnaround[0], found.terminals) == (2, 240, {})
    assert "shorter than the 4:00 asked for (1)" in notes.doubts[0]


def test_a_block_is_cut_where_its_train_moves_unseen():
    _, ids, notes = chained([*shuttle("06:00", "06:15"), trip("BA", "07:00", block="1", name="late")])
    assert ids == [["06:00", "06:15"], ["late"]]
    assert 'leaves out (1), as in block "1" between trip "06:15" to A and "late" from B' in notes.doubts[0]


def test_a_block_is_cut_where_its_train_ran_another_route():
    found, ids, notes = chained(
        [*shuttle("06:00"), trip("BA", "07:00", block="1", name="back", from_elsewhere=True)]
    )
    assert (ids, found.fleet, found.terminals) == ([["06:00"], ["back"]], 1, {})
    assert len(notes.doubts) == 1
    assert "shares its trains with another route" in notes.doubts[0]


def test_one_overlap_cuts_a_block_only_there():
    found, ids, _ = chained(shuttle("06:00", "06:10", "06:19", "06:30"))
    assert (ids, found.inferred) == ([["06:00", "06:10"], ["06:19", "06:30"]], False)


def test_a_block_that_two_trains_share_is_two_chains():
    found, ids, notes = chained([*shuttle("06:00", "06:15", "06:30"), *shuttle("06:05", "06:20", "06:35")])
    assert ids == [["06:00", "06:15", "06:30"], ["06:05", "06:20", "06:35"]]
    assert (found.fleet, found.inferred) == (2, True)
    assert "leaves before the one before it arrives (3)" in notes.doubts[0]


@pytest.mark.parametrize(("turnaround", "fleet"), [(None, 4), (240, 4), (241, 6)])
def test_trips_without_blocks_take_the_round_trip_over_the_headway(turnaround, fleet):
    result = imported(both_ways(600, "AB", run=960), turnaround=turnaround)
    assert (result.plan.fleet, result.plan.pull_outs, result.plan.chains_inferred) == (fleet, fleet, True)
    assert "24 of 24 trips have no block, so the fleet is an estimate" in result.doubts[0]


def test_spare_trains_pull_in_between_the_peaks():
    peaks = [
        *both_ways(600, "AB", "06:00", "07:00", run=960),
        *both_ways(600, "AB", "16:00", "17:00", run=960),
    ]
    found, ids, _ = chained([*peaks, *both_ways(1200, "AB", "07:00", "16:00", run=960)])
    assert (found.fleet, len(ids), found.terminals) == (4, 6, {})


def test_an_inferred_chain_does_not_hold_a_train_that_a_block_needs():
    loose = [trip("AB", "06:00", run=600), trip("BA", "06:24", run=600)]
    blocks = [trip("BA", "06:13", run=600, block="out"), trip("AB", "06:10", run=600, block="in")]
    assert chained([*loose, *blocks])[0].fleet == 2


@pytest.mark.parametrize("seed", range(20))
def test_the_inferred_fleet_is_the_least_possible(seed):
    dice = random.Random(seed)
    trips = [
        trip(dice.sample("ABC", 2), dice.randrange(0, 14400, 60), run=dice.randrange(60, 1800, 60))
        for _ in range(30)
    ]
    before = {}

    def finds_a_train(after, tried):
        for each in trips:
            if (
                each.id not in tried
                and each.stations[1] == after.stations[0]
                and each.arrival + 120 <= after.departure
            ):
                tried.add(each.id)
                if each.id not in before or finds_a_train(before[each.id], tried):
                    before[each.id] = after
                    return True
        return False

    # The fewest paths that cover the trips, by a greatest matching.
    assert chained(trips)[0].fleet == len(trips) - sum(finds_a_train(each, set()) for each in trips)


def test_trips_one_way_only_lack_their_empty_runs():
    assert "fleet of 12 is far above the 1 " in imported(every(600, "ABC")).doubts[-1]


def test_a_negative_turnaround_is_refused():
    with pytest.raises(InputError, match="least turnaround must be from 0"):
        chained(shuttle("06:00"), turnaround=-1)
