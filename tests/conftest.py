import pytest

from model.optimise.budget import Budget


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
