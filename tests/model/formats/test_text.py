import pytest

from model.errors import InputError
from model.formats.text import decode, read_text

TEXT = "name,run\n安河桥北,\nCafé,120\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_unicode_reads_the_same_however_it_was_saved(encoding, line_end):
    assert decode(TEXT.replace("\n", line_end).encode(encoding), "a.csv") == TEXT


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("Châtelet République Opéra", "cp1252"),
        ("Südkreuz Schöneberg Friedrichstraße", "cp1252"),
        ("São Conceição Sé", "cp1252"),
        ("Gràcia Peñagrande", "cp1252"),
        ("新宿 渋谷 池袋", "cp932"),
        ("Доре Гизева", "cp1251"),
        ("安河桥北 北宫门 西苑 圆明园 北京大学东门", "gbk"),
        ("Сокольники Красносельская Комсомольская", "cp1251"),
    ],
)
def test_a_windows_code_page_is_recognised_with_a_warning(names, encoding, caplog):
    text = "name,run\n" + "".join(f"{name},120\n" for name in names.split())
    assert decode(text.encode(encoding), "a.csv") == text
    assert "if names look wrong" in caplog.text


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
