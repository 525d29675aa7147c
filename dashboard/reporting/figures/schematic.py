"""What assets/js/plan/playback*.js need to place every train on a schematic of the line, at any time."""

from dashboard.reporting.figures import linked, theme
from dashboard.reporting.figures.theme import Spec
from dashboard.reporting.figures.train_paths import course, station_levels
from model.core.fields import DIRECTIONS
from model.core.line import Line
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.roster import Spell, roster


def schematic(scenario: Scenario, plan: Plan) -> Spec:
    """Places are indexes into `stations`, and each train is a list of its spells."""
    line, span = scenario.line, theme.day_span(scenario)
    return {
        "scope": {"revision": theme.revision(scenario), "plan": plan.strategy},
        "span": span,
        "stations": [{"name": name, "level": level} for name, level in station_levels(line).items()],
        "zone": line.zone,
        "terminals": [
            {"place": line.names.index(name), "hasDepot": line.has_depot(name)} for name in line.terminals
        ],
        "headings": {way: line.heading(way) for way in DIRECTIONS},
        "courses": {
            way: {
                "full": course(line, way, short=False)._asdict(),
                "short": course(line, way, short=True)._asdict(),
            }
            for way in DIRECTIONS
        },
        "colours": linked.colours_of(scenario, plan),
        "trains": [
            [_spell(line, spell) for spell in train.spells(*span)] for train in roster(scenario, plan)
        ],
    }


def _spell(line: Line, spell: Spell) -> Spec:
    fields: Spec = {"activity": spell.activity, "start": spell.start, "place": line.names.index(spell.place)}
    if service := spell.service:
        kind = "short" if {service.origin, service.destination} == set(line.zone_ends) else "full"
        fields |= {
            "service": service.id,
            "chain": service.chain,
            "direction": service.direction,
            "kind": kind,
        }
    return fields
