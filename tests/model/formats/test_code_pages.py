import pytest

from model.formats.demand.reading import read_demand
from model.formats.tables.account import Account, DoubtError
from model.formats.tables.table import read_sheets
from model.formats.text import decode, encoding_notes
from model.validation.errors import InputError
from tests.lines import five_stations


def table(names):
    return "name,run\n" + "".join(f"{name},120\n" for name in names.split(","))


@pytest.mark.parametrize(
    ("names", "page"),
    [
        ("梅田,なんば,天王寺", "cp932"),
        ("강남,잠실,신도림", "cp949"),
        ("左營,美麗島,小港", "cp950"),
        ("Můstek,Anděl,Křižíkova", "cp1250"),
        ("Piaţa Unirii,Ştefan cel Mare,Universităţii", "cp1250"),
        ("Спортивная,Сокол", "cp1251"),
        ("Σύνταγμα,Ομόνοια", "cp1253"),
        ("Kızılay,Sıhhiye,Beşevler", "cp1254"),
        ("ארלוזורוב,אלנבי", "cp1255"),
        ("السادات,العتبة", "cp1256"),
        ("Šeškinė,Žirmūnai,Pašilaičiai", "cp1257"),
        ("หมอชิต,สยาม,อโศก", "cp874"),
        ("Südkreuz,Schöneberg", "cp850"),
        ("Nørreport,Châtelet,Cinecittà", "cp1252"),
        ("Fare £", "cp1252"),
    ],
)
def test_a_few_names_tell_their_code_page(names, page):
    account = Account()
    assert decode(table(names).encode(page), "a.csv", account=account) == table(names)
    assert account.decisions["encoding"].value == page and not account.doubts


def test_a_toss_up_is_a_doubt_that_shows_both_readings_and_that_a_choice_settles():
    data, account = table("Brăila").encode("cp1250"), Account()
    read_sheets(data, "a.csv", account=account)
    with pytest.raises(DoubtError, match=r'could be "Brăila" in Windows-1250 .* or "Brãila"'):
        account.close("a.csv")
    assert account.decisions["encoding"].options["cp1251"] == "Windows-1251 (Cyrillic): Brгila"
    chosen = Account({"encoding": "cp1252"})
    assert decode(data, "a.csv", account=chosen) == table("Brãila")
    assert not chosen.doubts and not encoding_notes(data, "a.csv", chosen)


def test_windows_1252_wins_no_toss_up_unasked():
    account = Account()
    decode(table("Plungė").encode("cp1257"), "a.csv", account=account)
    assert 'could be "Plungë" in Windows-1252' in account.doubts[0].doubt


def test_a_choice_cannot_garble_unicode():
    choice = {"encoding": "cp1251"}
    assert decode(b"Quay", "a.csv", account=Account(choice)) == "Quay"
    with pytest.raises(InputError, match="not one of utf-8"):
        decode("Сокол".encode(), "a.csv", account=Account(choice))


def test_the_names_of_the_line_settle_the_code_page_of_its_demand():
    tables = five_stations().to_dict()
    tables["line"]["stations"][1]["name"] = "Avāru"
    track = five_stations(line=tables["line"]).track
    data = "hour,origin,destination,passengers\n6,Alder,Avāru,90\n".encode("cp1257")
    assert "Avâru" in decode(data, "a.csv")
    assert "Windows-1257" in read_demand(data, "a.csv", track).notes[0]


def test_where_nobody_can_be_asked_a_toss_up_goes_to_windows_1252():
    text = table("São Bento,Château")
    assert decode(text.encode("cp1252"), "a.toml") == text
    assert decode(text.encode("cp1252"), "a.csv", account=Account(settled=True)) == text
