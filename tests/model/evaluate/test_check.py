import pytest

from model.core.plan import Plan
from model.evaluate.check import RULES_OF_THE_PAPER, check
from tests.lines import START, five_station_plan, five_stations, interval, service


def edited(figures=None, **services):
    """The sound plan, with some figures replaced and some keys of the services named."""
    data = five_station_plan().to_dict() | (figures or {})
    data["services"] = [each | services.get(each["id"], {}) for each in data["services"]]
    return Plan.from_dict(data)


def unweighted(figures, **services):
    """As `edited`, for changes that would also move the objective."""
    return edited({"deviation_weight": None, **figures}, **services)


# For each rule: the scenario's changes and a plan that together break it alone, and part of the message.
BREACHES = {
    "service-count": ({"interval": [interval(services={"up": 10, "down": 9})]}, edited(), "asks for 10"),
    "unique-ids": ({}, edited(U1={"id": "U0"}), '2 services have the id "U0"'),
    "route": ({}, edited(U7={"destination": "Birch"}), 'U7 runs from "Alder" to "Birch"'),
    "trip-time": ({}, edited(U8={"arrival": START + 2400 + 571}), "U8 takes 9:31 for a trip of 9:30"),
    "first-and-last": (
        {},
        unweighted({"deviation": 20}, U8=service("U8", "up", 2410, chain=4)),
        "leaves at 06:40:10; it must leave at 06:40",
    ),
    "shorts-running": (
        {"limits": {"headway": [120, 1200]}},
        unweighted({"deviation": 600}, U6=service("U6", "up", 1800, chain=2, short=True)),
        "3 short services run one after another, U5 to U7",
    ),
    "strategy": ({}, edited({"strategy": "full-length"}), "U1 is short"),
    "headway": ({"limits": {"headway": [301, 660]}}, edited(), "area 2 headway after U0 is 5:00"),
    "connection": (
        {"limits": {"turnaround": [0, 2000]}},
        edited(D6={"chain": 6}, D7={"chain": 3}),
        "U2 ends at Elm but D7 starts at Cedar",
    ),
    "turnaround": ({"limits": {"turnaround": [120, 629]}}, edited(), "from U0 to D4 is 10:30"),
    "berths": ({"terminal": [{"name": "Elm", "berths": 1}]}, edited(), "2 trains stand at Elm at once"),
    "max-fleet": ({"limits": {"max_fleet": 5}}, edited(), "needs 6 trains; max_fleet is 5"),
    "depot": ({"line": {"depots": ["Alder", "Elm"]}}, edited(), "chain 1 pulls in at Cedar"),
    "depot-capacity": (
        {"terminal": [{"name": "Alder", "depot_capacity": 2}]},
        edited(),
        "3 trains are in the depot at Alder at once; its capacity is 2",
    ),
    "balanced": (
        {"limits": {"balanced": True}},
        unweighted({"deviation": 600}, U7=service("U7", "up", 2100, chain=1)),
        "Cedar does not end the day as it began: pull-outs 1, pull-ins 0",
    ),
    "deviation": ({}, edited({"deviation": 1}), "states deviation 1, but its services give 0"),
    "pull-outs": ({}, edited({"pull_outs": 5}), "states pull_outs 5, but its services give 6"),
    "fleet": ({}, edited({"fleet": 5}), "states fleet 5, but its services give 6"),
    "objective": ({}, edited({"objective": -0.07}), "states objective -0.07"),
    "bound": ({}, edited({"bound": 0}), "is above the objective"),
    "status": ({}, edited({"status": "optimal"}), "called optimal"),
}


@pytest.mark.parametrize("rule", RULES_OF_THE_PAPER)
def test_a_broken_rule_is_named_and_no_other(rule):
    changes, plan, message = BREACHES[rule]
    violations = check(five_stations(**changes), plan)
    assert {violation.rule for violation in violations} == {rule}
    assert message in violations[0].message


def test_a_plan_exactly_at_every_limit_is_sound():
    limits = {"headway": [300, 600], "turnaround": [330, 630], "max_fleet": 6, "balanced": True}
    assert check(five_stations(limits=limits), five_station_plan()) == []


def test_a_terminals_own_limits_replace_the_lines_there_and_nowhere_else():
    alder = {"name": "Alder", "turnaround": [330, 330], "berths": 2, "depot_capacity": 3}
    scenario = five_stations(limits={"turnaround": [630, 630]}, terminal=[alder])
    assert check(scenario, five_station_plan()) == []


@pytest.mark.parametrize(
    ("changes", "plan", "message"),
    [
        ({"limits": {"headway": [120, 599]}}, edited(), "headway: the area 1 headway after U0 is 10:00"),
        ({"limits": {"turnaround": [331, 720]}}, edited(), "from D4 to U7 is 5:30"),
        ({"terminal": [{"name": "Cedar", "turnaround": [0, 629]}]}, edited(), "at Cedar are 0:00 to 10:29"),
        ({}, edited(U0=service("U0", "up", 0, chain=1, short=True)), "first service to Elm, is short"),
        ({}, edited(D0=service("D0", "down", -1, chain=4)), "leaves at 05:59:59"),
        ({}, edited(U0={"origin": "Nowhere"}), 'route: U0 runs from "Nowhere"'),
        ({}, edited({"services": []}), "service-count: services to Elm number 0"),
    ],
)
def test_other_ways_to_break_a_rule(changes, plan, message):
    assert any(message in str(violation) for violation in check(five_stations(**changes), plan))


def test_breaches_are_listed_by_rule_and_then_in_the_order_of_the_file():
    # U1 is short, and comes before the full-length U2 in the file. U0 must be the first to leave, at 06:00.
    plan = edited(U0={"departure": START - 1}, U1={"arrival": START + 571}, U2={"arrival": START + 1171})
    breaches = [(each.rule, each.message[:2]) for each in check(five_stations(), plan)[:4]]
    assert breaches == [
        ("trip-time", "U0"),
        ("trip-time", "U1"),
        ("trip-time", "U2"),
        ("first-and-last", "U0"),
    ]
