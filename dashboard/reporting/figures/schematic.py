"""What assets/js/plan/playback*.js need to place every train on a schematic of the line, at any time."""

from dashboard.reporting.figures import theme
from dashboard.reporting.figures.bands import band_stations
from dashboard.reporting.figures.chain_colours import colours_of
from dashboard.reporting.figures.theme import Spec
from dashboard.reporting.figures.train_paths import course_outlines, courses
from model.core.fields import DIRECTIONS
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.core.track import Track
from model.evaluate.roster import Spell, roster


def schematic(scenario: Scenario, plan: Plan) -> Spec:
    """Places are indexes into `stations`, and each train is a list of its spells.

    A station lies `along` the drawing, from 0 to 1, in a `band`: 0 for the main path, then each branch.
    """
    track, span = scenario.track, theme.day_span(scenario, plan)
    outlines, timings = course_outlines(courses(scenario, plan))
    trains, bands = roster(scenario, plan), band_stations(track)
    days = [list(train.spells(*span)) for train in trains]
    depots = {spell.place for day in days for spell in day if spell.activity == "depot"}
    least, most = min(track.positions), max(track.positions)
    band_of = {station: number for number, band in reversed(list(enumerate(bands))) for station in band}
    return outlines | {
        "scope": {"revision": theme.revision(scenario), "plan": theme.selection_key(plan)},
        "span": span,
        "stations": [
            {"name": name, "along": round((position - least) / (most - least), 6), "band": band_of[at]}
            for at, (name, position) in enumerate(zip(track.names, track.positions, strict=True))
        ],
        "bands": bands,
        # As on the train graph, every second area is tinted.
        "tinted": [track.sections[at][:2] for area in track.areas[1::2] for at in area.sections],
        "terminals": [
            {"place": at, "hasDepot": name in depots or track.has_depot(name)}
            for at, name in enumerate(track.names)
            if name in depots or name in track.terminals
        ],
        "headings": {way: track.heading(way) for way in DIRECTIONS},
        "colours": colours_of(scenario, plan),
        "trains": [[_spell(track, spell, timings) for spell in day] for day in days],
    }


def _spell(track: Track, spell: Spell, timings: dict[str, int]) -> Spec:
    fields: Spec = {"activity": spell.activity, "start": spell.start, "place": track.index[spell.place]}
    if service := spell.service:
        fields |= {
            "service": service.id,
            "chain": service.chain,
            "direction": service.direction,
            "timing": timings[service.id],
        }
    return fields
