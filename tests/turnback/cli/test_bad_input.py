import pytest

from turnback.cli import main


def complaints(capsys, *arguments):
    with pytest.raises(SystemExit) as ending:
        main(list(arguments))
    assert ending.value.code == 2
    return capsys.readouterr().err.splitlines()


def test_every_wrong_option_is_named(capsys):
    found = complaints(capsys, "solve", "line4-a", "--weight", "nan", "--max-fleet", "0")
    assert [line.split(":")[0] for line in found] == ["--weight", "--max-fleet"]


def test_a_faulty_station_table_does_not_hide_the_faults_of_its_scenario(tmp_path, capsys):
    (tmp_path / "stops.csv").write_text("name,run\nA,\nB,soon\nC,60\n")
    (tmp_path / "my.toml").write_text('[line]\nshort_turn = ["A", "B"]\nstations = "stops.csv"\n')
    in_table, in_scenario = complaints(capsys, "solve", str(tmp_path / "my.toml"))
    assert in_table.startswith('stops.csv: row 3, column "run"')
    assert in_scenario == "my.toml: interval: is missing"
