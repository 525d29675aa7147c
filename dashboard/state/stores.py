"""The state of one browser tab. The server keeps none of it.

Controls edit SCENARIO. assets/js/shell/solving.js follows it, asks the server for plans, and fills RESULT.
"""

from dash import dcc

from model.core.scenario import Scenario
from model.optimise.baseline import DEFAULT_FOOTING

# The settings, as `Scenario.to_dict()`. Read them with `catalogue().accept`.
SCENARIO = "scenario"
# Whether they are the paper's problem, for which plans are searched. It changes far less often than they do.
HAS_ZONE = "has-zone"
# The plans for them. Read them with `Result`.
RESULT = "result"
# The points chosen on the curves, such as {"short-turn": 31}; see `curves.Pick`. A change to the weight or
# to what is planned empties it, unless the same callback sets it too.
PICK = "pick"
# How the full-length plan is chosen; see `baseline.Footing`.
FOOTING = "footing"
# The key of the variant that was opened last. Its plans stand in for a search while its settings hold.
OPENED = "opened-variant"
# What can be compared, as last read from disk. It changes when a variant is saved, renamed or deleted.
SAVED = "saved-variants"


def stores(scenario: Scenario) -> list[dcc.Store]:
    return [
        dcc.Store(SCENARIO, data=scenario.to_dict()),
        dcc.Store(HAS_ZONE, data=scenario.has_zone),
        dcc.Store(RESULT),
        dcc.Store(PICK, data={}),
        dcc.Store(FOOTING, data=DEFAULT_FOOTING),
        dcc.Store(OPENED, storage_type="session"),
        dcc.Store(SAVED),
    ]
