import socket

import pytest

from dashboard.server.serving import serve
from dashboard.state.catalogue import OWN, Catalogue
from model.formats.scenario_file import load_scenario
from model.validation.errors import InputError
from tests.lines import five_stations


def test_a_busy_port_is_named():
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        with pytest.raises(InputError, match=f"cannot listen on 127.0.0.1, port {port}"):
            serve(None, "127.0.0.1", port, open_browser=False)


def test_the_users_scenario_joins_the_picker_unless_it_is_a_bundled_one():
    assert Catalogue().opening == "line4-b"
    own = Catalogue(five_stations())
    assert (own.opening, list(own.scenarios)) == (OWN, [OWN, "line4-a", "line4-b", "line4-day", "riverside"])
    bundled = Catalogue(load_scenario("line4-day"))
    assert (bundled.opening, len(bundled.scenarios)) == ("line4-day", 4)
