"""Seeded edits to a timetable, as a planner might ask for them. Some are refused."""

from model.editing.timetable.applying import edited, link_choices, turning_stations
from model.editing.timetable.edits import read_edit
from model.validation.errors import InputError


def random_edit(random, scenario, plan):
    one, other = random.choices(plan.services, k=2)
    some = [each.id for each in random.choices(plan.services, k=random.choice([1, 1, 3]))]
    ends = dict(
        zip(("origin", "destination"), random.choices(turning_stations(scenario, plan), k=2), strict=True)
    )
    seconds = random.choice([-1, 1]) * random.choice([5, 60, 150, 900, 2500])
    time = max(0, one.departure + seconds)
    do = random.choice(["shift", "time", "ends", "ends", "add", "copy", "cancel", "link", "swap", "lock"])
    if do == "link":
        choices = [None, other.id, *(each.service for each in link_choices(scenario, plan, one.id))]
        return read_edit({"do": do, "arrival": one.id, "departure": random.choice(choices)})
    keys = {
        "shift": {"services": some, "seconds": seconds},
        "time": {"service": one.id, "station": random.choice(scenario.track.names), "departure": time},
        "ends": {"service": one.id, **ends, **random.choice([{}, {"origin": one.origin}])},
        "add": {"departure": time, **ends},
        "copy": {"services": some, "every": seconds, "count": random.choice([1, 2])},
        "cancel": {"services": some},
        "swap": {"services": [one.id, other.id]},
        "lock": {"services": some, "locked": random.random() < 0.7},
    }
    return read_edit({"do": do, **keys[do]})


def random_edits(random, scenario, plan, count):
    """The timetable before each of `count` edits that were made, the edit, and the timetable after it."""
    while count:
        edit = random_edit(random, scenario, plan)
        try:
            after = edited(scenario, plan, edit)
        except InputError:
            continue
        yield plan, edit, after
        plan, count = after, count - 1
