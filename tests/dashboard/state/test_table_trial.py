"""The preview's trial readings, and what it remembers."""

import pytest

from dashboard.state.tables import trial
from dashboard.state.tables.trial import Outcome
from model.formats.tables.account import Excerpt


@pytest.fixture(autouse=True)
def home(monkeypatch, tmp_path):
    monkeypatch.setenv("TURNBACK_HOME", str(tmp_path))


def reader(heading="Zeit", days=("Mo", "Su"), question="Which day?"):
    def read(account):
        sheet = account.decide("sheet", "Which sheet?", {"one": "One", "two": "Two"}, "one")
        account.excerpts.append(Excerpt(sheet, [heading], [["A"]], []))
        values = [
            account.decide("A", "What is A?", {"run": "Run", "dwell": "Dwell"}, "run"),
            account.decide("day", question, {day: day for day in days}, days[0]),
            account.decide("row7", "Is row 7 data?", {"use": "Yes", "no": "No"}, "no"),
        ]
        account.close("t.csv")
        return Outcome(" ".join(values), print)

    return read


def test_a_choice_is_remembered_only_for_the_same_headings_and_question_and_never_for_a_row(tmp_path):
    def first(kind="stations", **file):
        return trial.tried_first(kind, reader(**file)).outcome.summary

    trial.remember(
        "stations", reader(), trial.tried(reader(), {"A": "dwell", "day": "Su", "row7": "use"}).answers
    )
    assert first(heading="ZEIT") == "dwell Su no"
    assert first(days=("Tu", "We")) == "dwell Tu no"
    assert first(question="Which of the other days?") == "dwell Mo no"
    assert first(heading="Halt") == first("demand") == "run Mo no"
    next(tmp_path.glob("*/*.json")).write_text('{"A": 3')
    assert first() == "run Mo no"


def test_choices_about_columns_and_rows_stay_behind_with_their_sheet():
    choices = {"sheet": "two", "A": "dwell", "day": "Su", "row7": "use", "gone": "x"}
    assert trial.tried_again(reader(), choices, ["two"]).outcome.summary == "dwell Su use"
    assert trial.tried_again(reader(), choices, ["one"]).outcome.summary == "run Su no"
