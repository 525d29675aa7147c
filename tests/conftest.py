import gc

import pytest

from model.optimise.budget import Budget


def pytest_collection_finish():
    """Spare the garbage collector the libraries and the collected tests, as the server does."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(scope="session", autouse=True)
def temporary_home(tmp_path_factory):
    """Keeps every test, and every process that one starts, out of the user's own data."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TURNBACK_HOME", str(tmp_path_factory.mktemp("home")))
        yield


@pytest.fixture
def no_clock(monkeypatch):
    """A search takes the steps that its time limit allows, however busy the machine is."""
    monkeypatch.setattr(Budget, "left", property(lambda budget: budget.seconds))
