"""The state of one browser tab. The server keeps none of it.

Controls edit SCENARIO. assets/solving.js follows it, asks the server for plans, and fills RESULT.
"""

from dash import dcc

from model.scenario import Scenario

# The settings, as `Scenario.to_dict()`. Read them with `catalogue().accept`.
SCENARIO = "scenario"
# The plans for them. Read them with `Result`.
RESULT = "result"


def stores(scenario: Scenario) -> list[dcc.Store]:
    return [dcc.Store(SCENARIO, data=scenario.to_dict()), dcc.Store(RESULT)]
