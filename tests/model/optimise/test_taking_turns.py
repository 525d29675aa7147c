from threading import Thread

from model.optimise.budget import Budget
from model.optimise.paper.problem import Problem
from model.optimise.paper.window_model import WindowModel
from model.optimise.paper.windows import widest_windows
from tests.lines import five_stations, interval


def test_one_search_can_count_a_fleet_while_another_has_paused_in_doing_so():
    # A train can leave again 690 s after it left, too late for the second departure: two at each end.
    problem = Problem(five_stations(interval=[interval(end="06:20", area2=600, area1=600)]), "full-length")
    fleets, ended_in_the_pause = [], []

    def count_fleet():
        fleets.append(WindowModel(problem, widest_windows(problem), Budget(600)).least_fleet().bound)

    def give_way():
        if counting and not ended_in_the_pause:
            other = Thread(target=count_fleet, daemon=True)
            other.start()
            # Only a failing test waits this long.
            other.join(30)
            ended_in_the_pause.append(not other.is_alive())

    counting = False
    model = WindowModel(problem, widest_windows(problem), Budget(600, give_way))
    counting = True
    model.least_fleet()
    assert (ended_in_the_pause, fleets) == ([True], [4])
