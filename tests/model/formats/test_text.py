import pytest

from model.formats.text import decode, encoding_notes, read_text
from model.validation.errors import InputError

TEXT = "name,run\n安河桥北,\nCafé,120\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_unicode_reads_the_same_however_it_was_saved(encoding, line_end):
    assert decode(TEXT.replace("\n", line_end).encode(encoding), "a.csv") == TEXT


@pytest.mark.parametrize(
    "name",
    [
        "Лукʼянівська",
        "Обʼїзна",
        "Ба\u0301уманская",
        "Πλ·Νίκης",
        "Км²",
        "é",
        "Δ",
        "«Сокол»",
        "Hālawaʻi",
        "Երևան",
        "西苑",
        "Київ",
        "Çığ",
        "СПб",
    ],
)
def test_utf8_that_is_also_valid_gbk_stays_utf8(name):
    assert decode(name.encode(), "a.csv") == name


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("Châtelet République Opéra", "cp1252"),
        ("Südkreuz Schöneberg Friedrichstraße", "cp1252"),
        ("São Conceição Sé", "cp1252"),
        ("Gràcia Peñagrande", "cp1252"),
        *(
            (name, "cp1252")
            for name in ("Ås", "Þór", "Évry", "CONCEIÇÃO", "King’s", "L’Étoile", "St\xa0Paul")
        ),
        ("安河桥北 北宫门 西苑 圆明园 北京大学东门", "gbk"),
        *(
            (name, "gbk")
            for name in ("西苑", "沥滘", "深水埗", "邨", "学院", "氹仔", "T2航站楼", "A区", "镕")
        ),
        # These are also valid UTF-8, or Western capitals.
        *((name, "gbk") for name in ("双山", "陆庄", "石楼", "CBD南", "B北")),
    ],
)
def test_a_windows_code_page_is_recognised_with_a_note(names, encoding):
    text = "name,run\n" + "".join(f"{name},120\n" for name in names.split(" "))
    assert decode(text.encode(encoding), "a.csv") == text
    (note,) = encoding_notes(text.encode(encoding), "a.csv")
    assert ("GBK" if encoding == "gbk" else "Windows-1252") in note
    assert not encoding_notes(text.encode(), "a.csv")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b" \n", "is empty"),
        (b"PK\x03\x04...", "is a workbook"),
        (b"\x01\x02\x03", "is not a text file"),
        (b"\xef\xbb\xbfname\xff", "the text is damaged"),
        ("Châtelet,Opéra".encode() + b"\xff", "the text is damaged"),
        (b"x" * 101, "is too large"),
    ],
)
def test_what_is_not_text_is_refused(data, cause):
    with pytest.raises(InputError, match=f"a.csv: {cause}"):
        decode(data, "a.csv", largest=100)


@pytest.mark.parametrize(("name", "cause"), [("absent.csv", "no such file"), ("", "is a folder")])
def test_a_path_that_is_no_file_is_refused(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        read_text(tmp_path / name)
