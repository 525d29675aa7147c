"""The state of one browser tab. The server keeps none of it.

Controls edit SCENARIO. assets/js/shell/solving.js follows it, asks the server for plans, and fills RESULT.
"""

from dash import dcc

from dashboard.state.improving import Improving
from dashboard.state.timetables import OPENING
from model.core.scenario import Scenario
from model.optimise.baseline import DEFAULT_FOOTING

# The settings, as `Scenario.to_dict()`. Read them with `catalogue().accept`.
SCENARIO = "scenario"
# The timetable that the user chose to see: a name in `timetables.LABELS`.
SHOWN = "shown"
# The same, or None while its plans are on show and it has no other. It changes far less often than SCENARIO.
ON_SHOW = "on-show"
# The settings of Improve, as an `improving.Improving`.
IMPROVING = "improving"
# The edited timetable, as an `editing.edit_log.EditLog`, or None. assets/js/editing/history.js fills it.
EDIT_LOG = "edit-log"
# The ids of the services that are selected in Edit mode.
SELECTION = "edit-selection"
# The plans for the settings. Read them with `Result`.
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


def opening_on(scenario: Scenario) -> str | None:
    """`ON_SHOW`, as a tab opens."""
    return OPENING if scenario.timetable else None


def stores(scenario: Scenario) -> list[dcc.Store]:
    return [
        dcc.Store(SCENARIO, data=scenario.to_dict()),
        dcc.Store(SHOWN, data=OPENING),
        dcc.Store(ON_SHOW, data=opening_on(scenario)),
        dcc.Store(IMPROVING, data=Improving().model_dump()),
        dcc.Store(EDIT_LOG),
        dcc.Store(SELECTION, data=[]),
        dcc.Store(RESULT),
        dcc.Store(PICK, data={}),
        dcc.Store(FOOTING, data=DEFAULT_FOOTING),
        dcc.Store(OPENED, storage_type="session"),
        dcc.Store(SAVED),
    ]
