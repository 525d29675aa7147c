import os
import subprocess
import sys
from unittest.mock import Mock

import pytest

from model.formats.bundled import DATA


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("slove line4-a", "solve"),
        ("solve", "SCENARIO"),
        ("solve line4-a --colour", "--colour"),
        ("solve line4-z", "no such file or bundled scenario"),
        ("solve line4-a --weight heavy", "--weight"),
        ("solve line4-a --weight 2 --json", "--weight: must be at most 1"),
        ("compare line4-a --weight nan", "--weight"),
        ("solve line4-a --scales 0 46", "--scales 1: must be at least"),
        ("solve line4-a --max-fleet 0", "--max-fleet: must be above 0"),
        ("front line4-a --time-limit 0", "--time-limit"),
        ("solve line4-a --time-limit nan", "--time-limit"),
        ("check line4-a", "PLAN.json is missing"),
        ("check line4-a absent.json", "no such file"),
        ("serve --port 70000", "--port"),
    ],
)
def test_bad_input_is_explained_on_standard_error(turnback, arguments, cause):
    status, output, errors = turnback(*arguments.split())
    assert (status, output) == (2, "")
    assert cause in errors


def test_help_lists_the_commands(turnback):
    status, output, _ = turnback("--help")
    assert status == 0
    assert {"serve", "solve", "front", "compare", "check"} <= set(output.split())


@pytest.mark.parametrize(
    ("arguments", "case", "host", "open_browser"),
    [
        ("", "case B", "127.0.0.1", True),
        ("--no-browser", "case B", "127.0.0.1", False),
        ("line4-a", "case A", "127.0.0.1", True),
        ("serve line4-a --host localhost --no-browser", "case A", "localhost", False),
    ],
)
def test_the_dashboard_is_the_default_command(turnback, monkeypatch, arguments, case, host, open_browser):
    monkeypatch.setattr("dashboard.server.serving.serve", serve := Mock())
    assert turnback(*arguments.split(), *(["--port", 9000] if arguments else [])).status == 0
    scenario, given_host, port = serve.call_args.args
    assert scenario.name.endswith(case)
    assert given_host == host
    assert serve.call_args.kwargs == {"open_browser": open_browser, "time_limit": 10, "allowed_hosts": ()}
    assert port == 9000 or not arguments


def test_a_workbook_alone_is_a_scenario_and_not_a_misspelt_command(turnback):
    status, _, errors = turnback("Absent.XLSX")
    assert (status, "no such file" in errors) == (2, True)


@pytest.mark.parametrize(("failure", "expected"), [(KeyboardInterrupt(), 130), (RuntimeError("[/oops]"), 3)])
def test_there_is_never_a_traceback(turnback, monkeypatch, failure, expected):
    monkeypatch.delenv("TURNBACK_DEBUG", raising=False)
    monkeypatch.setattr("model.optimise.planning.solve", Mock(side_effect=failure))
    status, output, errors = turnback("solve", "line4-a")
    assert (status, output) == (expected, "")
    assert str(failure) in errors


def python(*arguments, **environment):
    return subprocess.run(
        [sys.executable, *arguments],
        cwd=DATA.parent,
        env=os.environ | environment,
        capture_output=True,
        encoding="utf-8",
        check=True,
    ).stdout


def test_any_name_is_printed_as_it_is_whatever_the_code_page(scenario_file):
    name = "北京 [/bold] [red] :train:"
    path = scenario_file(name=name)
    assert name in python("-m", "turnback", "solve", path, "--weight", "1", PYTHONIOENCODING="cp1252")


def test_the_slow_libraries_wait_for_a_command_that_needs_them():
    loaded = python("-c", "import sys, turnback.cli; print(*sys.modules)").split()
    assert not {"dash", "plotly", "pandas", "pyomo", "highspy"} & set(loaded)
