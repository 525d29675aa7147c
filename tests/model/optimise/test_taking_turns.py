from threading import Thread

import pytest

from model.optimise.budget import Budget
from model.optimise.paper.problem import Problem as ZoneProblem
from model.optimise.paper.window_model import WindowModel
from model.optimise.paper.windows import widest_windows
from model.optimise.targets.moves import Moves
from model.optimise.targets.problem import Problem
from tests.lines import five_stations, interval

# A train can leave again 690 s after it left, too late for the second departure: two at each end.
LINE = five_stations(interval=[interval(end="06:20", area2=600, area1=600)])


def by_windows(budget):
    problem = ZoneProblem(LINE, "full-length")
    model = WindowModel(problem, widest_windows(problem), budget)
    return lambda: model.least_fleet().bound


def by_flows(budget):
    moves = Moves(Problem(LINE, "full-length"), budget)
    return lambda: moves.unlimited().fleet


@pytest.mark.parametrize("counter", [by_windows, by_flows])
def test_one_search_can_count_a_fleet_while_another_has_paused_in_doing_so(counter):
    fleets, ended_in_the_pause = [], []

    def give_way():
        if counting and not ended_in_the_pause:
            other = Thread(target=lambda: fleets.append(counter(Budget(600))()), daemon=True)
            other.start()
            # Only a failing test waits this long.
            other.join(30)
            ended_in_the_pause.append(not other.is_alive())

    counting = False
    count_fleet = counter(Budget(600, give_way))
    counting = True
    count_fleet()
    assert (ended_in_the_pause, fleets) == ([True], [4])
