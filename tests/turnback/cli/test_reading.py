"""`--read`, and the options that a refusal prints."""

import json
import re
import shlex

import turnback as api

DAY = '50% "off" = $x!'
CALLS = f"""trip;station;time;day
1;Quay;7:00;Mo
1;Mill;7:03;Mo
2;Quay;8:00;{DAY}
2;Mill;8:03;{DAY}
3;Quay;9:00;{DAY}
3;Mill;9:03;{DAY}
"""


def test_the_printed_option_passes_through_a_shell_and_answers_the_doubt(turnback, tmp_path):
    (table := tmp_path / "calls.csv").write_text(CALLS)
    refusal = turnback("import-timetable", table)
    options = re.findall(r'^  (--read (?:"[^"]*"|\S+))', refusal.errors, re.MULTILINE)
    assert (refusal.status, options[1:]) == (2, ["--read D.day=Mo", "--read D.day=all"])
    assert not set("%$!") & set(options[0])
    runs = (turnback("import-timetable", table, "--json", *shlex.split(each)) for each in options)
    assert [json.loads(each.output)["trips"] for each in runs] == [2, 1, 3]
    assert api.import_timetable(table, read={"D.day": DAY}).trips == 2
    assert "--read C=departure" in turnback("import-timetable", table, "--read", "list").output


def test_choices_go_to_the_demand_file_unless_they_name_the_scenario(turnback, scenario_file, tmp_path):
    (tmp_path / "stations.csv").write_text("name,km,run\nAlder,0,\nBirch,1,90\nCedar,2,90\nElm,3,90\n")
    line = scenario_file()
    line.write_text(
        re.sub(r"stations = \[.*?\n\]", 'stations = "stations.csv"', line.read_text(), flags=re.S)
    )
    (demand := tmp_path / "demand.csv").write_text(
        "hour,origin,destination,passengers\n6,Alder,Elm,40\nTotal,,,40\n"
    )
    command = ("loads", line, "--demand", demand, "--json", "--read")

    done = turnback(*command, "scenario:B=leave-out")
    assert done.status == 0
    assert 'Left out column B ("km")' in done.errors
    assert 'Left out row 3 ("Total")' in done.errors
    assert 'demand.csv: nothing in its reading is called "Z"' in turnback(*command, "Z=km").errors
    assert not api.load_scenario(line, read={"B": "leave-out"}).track.has_km
