import pytest

from model.core.plan import Plan, trains_from_best
from model.validation.errors import InputError
from tests.fork import WAYS, run, timetable
from tests.lines import five_station_plan, five_stations


def test_keys_added_by_other_programs_are_passed_over():
    data = five_station_plan().to_dict() | {"author": "a script"}
    data["services"][0]["platform"] = 2
    assert Plan.from_dict(data) == five_station_plan()


def test_a_faulty_service_is_named():
    data = five_station_plan().to_dict()
    del data["services"][1]["chain"]
    with pytest.raises(InputError, match="services 2 > chain: is missing"):
        Plan.from_dict(data)


@pytest.mark.parametrize(
    ("changes", "trains"),
    [
        ({}, 1),
        ({"status": "optimal"}, 0),
        ({"deviation_weight": 1}, None),
        ({"deviation_weight": None, "scales": None}, 1),
        # The same gap in Z, where a train counts for half as much.
        ({"scales": (10_800, 36)}, 2),
    ],
)
def test_the_gap_to_the_bound_in_trains(changes, trains):
    plan = five_station_plan().model_copy(update=changes)
    assert trains_from_best(five_stations(), plan) == pytest.approx(trains)


@pytest.mark.parametrize("call", [{"stop": "Birch"}, "Birch", ["Birch", 21720], ["Birch", 21720, 21750, 1]])
def test_an_ill_formed_call_is_told_its_form(call):
    service = run("M1", WAYS["Dogwood"], "06:00", 1)
    service["calls"][1] = call
    with pytest.raises(InputError) as caught:
        timetable(service)
    assert str(caught.value) == (
        "services 1 > calls 2: must be a list of three values: [station, arrival, departure]"
    )


def test_a_service_needs_an_id_that_an_export_can_name_it_by():
    with pytest.raises(InputError, match="services 1 > id: must not be empty"):
        timetable(run(" ", WAYS["Dogwood"], "06:00", 1))
