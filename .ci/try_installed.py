"""Use an installed `turnback` as a new user would: `python .ci/try_installed.py PATH/TO/turnback`."""

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

CHECKOUT = Path(__file__).resolve().parents[1]
LONGEST_STEP = 120


def main(turnback: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["TURNBACK_HOME"] = name
        os.environ.pop("PYTHONPATH", None)
        add_namesakes(folder)
        try_dashboard(turnback, folder)
        try_report(turnback, folder)
        try_improve(turnback, folder)
    print("The installed turnback serves the dashboard, writes a report and improves a timetable.")


def add_namesakes(folder: Path) -> None:
    """A user's own folders may have the names of ours."""
    for name in ("turnback", "model", "dashboard", "assets", "data"):
        (folder / name).mkdir()
        (folder / name / "__init__.py").write_text("raise SystemExit('imported from the working folder')")


def try_dashboard(turnback: Path, folder: Path) -> None:
    command = [turnback, "--port", "0", "--no-browser", "--time-limit", "1"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
        try:
            url = re.search(r"http://\S+", server.stdout.readline())[0]
            page = fetch(url).decode()
            for asset in (CHECKOUT / "assets").rglob("*.*"):
                route = f"/{asset.relative_to(CHECKOUT).as_posix()}"
                assert route in page, asset
                assert fetch(f"{url}{route}") == asset.read_bytes(), asset
            layout = json.dumps(json.loads(fetch(f"{url}/_dash-layout")))
            for scenario in (CHECKOUT / "data").glob("*.toml"):
                assert scenario.stem in layout, scenario
        finally:
            server.terminate()


def try_report(turnback: Path, folder: Path) -> None:
    """A report needs the optimiser, the bundled demand, the templates and the assets."""
    command = [turnback, "export", "line4-a", "--output", "report.html", "--time-limit", "4"]
    subprocess.run(command, cwd=folder, check=True, timeout=LONGEST_STEP)
    assert "Anheqiao" in (folder / "report.html").read_text(encoding="utf-8")


def try_improve(turnback: Path, folder: Path) -> None:
    """Two trains run this day, but one could: 06:11 leaves Heath a minute before the first is ready."""
    rows = ["1,Quay,06:00", "1,Heath,06:10", "2,Heath,06:11", "2,Quay,06:21"]
    rows += ["3,Quay,06:24", "3,Heath,06:34", "4,Heath,06:37", "4,Quay,06:47"]
    rows += ["5,Quay,06:50", "5,Heath,07:00", "6,Heath,07:03", "6,Quay,07:13"]
    (folder / "day.csv").write_text("\n".join(["trip,station,time", *rows]))
    importing = [
        "import-timetable",
        "day.csv",
        "--output",
        "day.toml",
        "--plan",
        "day.json",
        "--turnaround",
        "120",
    ]
    for arguments in (importing, ["improve", "day.toml", "--max-fleet", "1", "--json"]):
        run = subprocess.run(
            [turnback, *arguments], cwd=folder, check=True, timeout=LONGEST_STEP, stdout=subprocess.PIPE
        )
    assert json.loads((folder / "day.json").read_text())["fleet"] == 2
    assert json.loads(run.stdout)["fleet"] == 1


def fetch(url: str) -> bytes:
    with build_opener(ProxyHandler({})).open(url, timeout=LONGEST_STEP) as response:
        return response.read()


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute())
