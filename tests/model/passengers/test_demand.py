import numpy as np
import pytest

from model.passengers.demand import Demand
from model.validation.errors import InputError

ONE_TRIP = [[[0, 1], [0, 0]]]


@pytest.mark.parametrize(
    ("bands", "trips", "cause"),
    [
        ([(0, 60), (60, 120)], ONE_TRIP, "table for each band"),
        ([(60, 60)], ONE_TRIP, "must end after it starts"),
        ([(0, 60)], [[[0, -1], [0, 0]]], "zero or more"),
        ([(0, 60)], [[[0, np.nan], [0, 0]]], "must be numbers"),
        ([(0, 60)], [[[1, 0], [0, 0]]], "station where it starts"),
    ],
)
def test_impossible_demand_is_refused(bands, trips, cause):
    with pytest.raises(InputError, match=cause):
        Demand(bands, trips)


def test_a_demand_cannot_be_altered():
    with pytest.raises(ValueError, match="read-only"):
        Demand([(0, 60)], ONE_TRIP).trips[0, 0, 1] = 2
