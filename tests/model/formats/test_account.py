import pytest

from model.formats.tables.account import Account, DoubtError, choices_from
from model.formats.tables.table import column_letters, read_sheets
from model.validation.errors import InputError

MEANINGS, DOUBT = {"run": "Running time", "dwell": "Dwell"}, "Column B may be runs or dwells."


def read(account):
    [sheet] = read_sheets(b"name,Zeit,Farbe\nQuay,90,red\nSumme,90,\n", "s.csv", account=account)
    table = sheet.table({"name": ()}, "name")
    table.decide_column(1, MEANINGS, "run", DOUBT)
    table.decide_column(2, MEANINGS, "")
    kept = table.keeps(table.body[-1], "a total")
    account.close("s.csv")
    return table.columns, kept


def test_a_doubt_is_refused_until_it_is_chosen():
    with pytest.raises(DoubtError, match=DOUBT) as refusal:
        read(Account())
    assert [(each.key, each.value) for each in refusal.value.decisions] == [("B", "run")]
    assert read(Account({"B": "dwell", "row3": "use"})) == (["name", "dwell", ""], True)


def test_a_stored_file_opens_with_its_doubts_and_its_omissions_as_notes():
    assert read(account := Account(settled=True)) == (["name", "run", ""], False)
    assert account.notes() == [
        'Left out column C ("Farbe"): not needed here.',
        'Left out row 3 ("Summe"): a total.',
        f"{DOUBT} Read as: Running time.",
    ]


@pytest.mark.parametrize(
    ("pairs", "fault"),
    [
        (["B=speed"], 'B: "speed" is not one of run, dwell and leave-out'),
        (["B=run", "row33=use"], 'nothing in its reading is called "row33"; did you mean "row3"'),
        (["B"], "is not a choice"),
        (["B=run", "B=dwell"], 'given as both "run" and "dwell"'),
    ],
)
def test_a_choice_that_cannot_apply_is_refused(pairs, fault):
    with pytest.raises(InputError, match=fault):
        read(Account(choices_from(pairs)))


def test_columns_are_lettered_as_in_a_spreadsheet():
    assert list(map(column_letters, (0, 25, 26, 701, 702))) == ["A", "Z", "AA", "ZZ", "AAA"]
