"""Depot profiles, and the replanning of one direction, on the five-station line worked by hand."""

import numpy as np

from model.optimise.budget import Budget
from model.optimise.paper.depot_profile import DepotProfile, relaxed
from model.optimise.paper.draft import Draft
from model.optimise.paper.problem import Problem, ZoneTerminal
from model.optimise.paper.replanning import Replanner, Terms
from model.optimise.paper.zone_timing import ZoneTiming
from tests.lines import START, five_stations

PROBLEM = Problem(five_stations(), "short-turn")
# The plan of `five_station_plan`: a service every 300 s each way, and every second one short.
TIMES = np.tile(START + 300 * np.arange(9), 2)
SHORT = np.tile(np.arange(9) % 2 == 1, 2)


def two_peaks():
    """Three trains leave; two come back for good, one turns, and then one more has to leave the depot."""
    arrive, depart = [1000, 1100, 3000], [0, 100, 200, 3200, 3300]
    terminal = ZoneTerminal("End", 100, 400, True, None, None, "all", range(3), range(3, 8), 0)
    return terminal.turns(np.array(arrive + depart), np.zeros(8, dtype=bool)).most()


def test_a_profile_has_the_peaks_and_the_trough_between_them():
    profile = DepotProfile.of(two_peaks())
    assert (profile.peaks.tolist(), profile.troughs[:-1].tolist()) == ([3, 2], [0, 1])
    lower = profile.raised(-1)
    assert (lower.peaks.tolist(), lower.troughs[:-1].tolist()) == ([2, 1], [0, 0])


def test_a_profile_ties_each_departure_to_two_arrivals():
    # With at most two out, the last departure needs the third arrival. With at least one out, the fourth
    # must leave before that arrival pulls in.
    turns = two_peaks()
    first, last = DepotProfile.of(turns).feeders(turns.depart)
    assert (first[4], last[3]) == (2, 2)
    assert (first[:3] < 0).all()


def test_timing_by_profiles_keeps_a_plan_that_meets_every_target():
    turns = Draft(PROBLEM, TIMES, SHORT).turns
    limits = [part for each in turns for part in relaxed(each, DepotProfile.of(each))]
    draft = ZoneTiming(PROBLEM, Budget()).best(SHORT, limits)
    assert (draft.deviation, draft.pull_outs) == (0, 6)


def test_replanning_restores_the_types_and_times_of_one_direction():
    # Only blocks of two, 600 s long, meet both targets.
    profiles = [DepotProfile.of(each) for each in Draft(PROBLEM, TIMES, SHORT).turns]
    times, short = TIMES.copy(), SHORT.copy()
    times[2:7] += 60
    short[[1, 3]] = False
    replanner = Replanner(PROBLEM, np.random.default_rng(0))
    times, short = replanner.replanned(times, short, profiles, PROBLEM.ways["up"], Terms(20, 1, 0))
    assert short.tolist() == SHORT.tolist()
    assert times[~short].tolist() == TIMES[~SHORT].tolist()


def test_replanning_gives_up_deviation_to_keep_to_a_lower_peak():
    # With two trains at Alder, U2 must wait for D0, which is ready at 570 + 120 s.
    profiles = [DepotProfile.of(each) for each in Draft(PROBLEM, TIMES, SHORT).turns]
    alder = next(profile for profile in profiles if profile.terminal.name == "Alder")
    replanner = Replanner(PROBLEM, np.random.default_rng(0))
    times, _ = replanner.replanned(TIMES, SHORT, [alder.raised(-1)], PROBLEM.ways["up"], Terms(30, 100, 0))
    assert times[2] >= START + 690
