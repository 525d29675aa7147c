"""The launcher, in a scratch checkout. Making the environment and installing are recorded, not done."""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest

import run


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    (tmp_path / run.RUNTIME).write_text("dash==1\n")
    (tmp_path / run.DEVELOPMENT).write_text("pytest==1\n")
    monkeypatch.setattr(run, "PYTHON", tmp_path / run.PYTHON.relative_to(run.ROOT))
    monkeypatch.setattr(run, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def start(checkout, monkeypatch):
    """Starts the launcher, and returns what it did."""

    def start(*arguments, failing=None):
        done = []

        def step(command, failure):
            done.append(Path(command[-1]).name)
            if done[-1] == failing:
                sys.exit(failure)
            if "--clear" in command:
                shutil.rmtree(run.VENV, ignore_errors=True)
                run.PYTHON.parent.mkdir(parents=True)
                run.PYTHON.touch()

        monkeypatch.setattr(run, "run_step", step)
        monkeypatch.setattr(run, "launch", lambda command: done.append(" ".join(command)))
        run.main(list(arguments))
        return done

    return start


def test_only_the_first_start_installs(start):
    assert start() == [".venv", "requirements.txt", "turnback"]
    assert start("solve", "line4-a") == ["turnback solve line4-a"]


def test_the_development_tools_wait_for_the_first_test(start):
    start()
    assert start("test", "-q") == ["requirements-dev.txt", "pytest -q"]
    assert start("test") == ["pytest"]


def test_changed_requirements_make_a_new_environment(start, checkout):
    start()
    (checkout / run.RUNTIME).write_text("dash==2\n")
    assert start() == [".venv", "requirements.txt", "turnback"]


def test_a_failed_install_is_explained_and_tried_again(start):
    with pytest.raises(SystemExit, match="Check the internet connection"):
        start(failing="requirements.txt")
    assert "requirements.txt" in start()


def test_installing_leaves_standard_output_alone(capfd):
    with pytest.raises(SystemExit, match="it failed"):
        run.run_step([sys.executable, "-c", "print('Collecting'); raise SystemExit(1)"], "it failed")
    output, errors = capfd.readouterr()
    assert (output, errors.strip()) == ("", "Collecting")


def test_a_command_keeps_its_folder_arguments_and_exit_status(checkout):
    shutil.copy(run.__file__, checkout)
    venv.create(run.VENV, symlinks=os.name != "nt")
    shutil.copy(checkout / run.RUNTIME, run.VENV)
    (checkout / "turnback.py").write_text("import os, sys; print(os.listdir(), sys.argv[1:]); sys.exit(2)")
    elsewhere = checkout / "my lines"
    # A folder of the user's that has the name of one of ours.
    (elsewhere / "turnback").mkdir(parents=True)
    (elsewhere / "turnback" / "__init__.py").touch()

    command = [sys.executable, checkout / "run.py", "solve", "a b.toml"]
    result = subprocess.run(command, cwd=elsewhere, capture_output=True, text=True, check=False)
    assert (result.returncode, result.stdout) == (2, "['turnback'] ['solve', 'a b.toml']\n")
