"""How each language spells its place names, as far as that tells one code page from another."""

from typing import NamedTuple


class Latin(NamedTuple):
    """`usual` is a pattern for an accented letter where it usually stands. `absent` are plain letters."""

    usual: str
    rare: str = ""
    absent: str = ""


class Alphabet(NamedTuple):
    """`letters` begin with the commonest. `misspelt` is a pattern for what no word holds."""

    letters: str
    misspelt: str


class Characters(NamedTuple):
    """`common` in place names. `everyday` are the first and last codes of its standard's first level."""

    common: str
    standard: str
    everyday: tuple[bytes, bytes]


Language = Latin | Alphabet | Characters

_VOWEL = "[aeiouyáàâãäåæéèêëíìîóòôõöøúùüýăąęėěįıőųūůűāēī]"
_CONSONANT = "[b-df-hj-np-tv-xzçčćďđğģķļłńņňřśşšţťźżžðþß]"
_AFTER_VOWEL, _BEFORE_VOWEL = f"(?<={_VOWEL})", f"(?={_VOWEL})"
_NO_VOWEL_BEFORE, _NO_VOWEL_AFTER = f"(?<!{_VOWEL})", f"(?!{_VOWEL})"


def _voiced(letter: str) -> str:
    """A consonant beside a vowel. Between consonants, its byte is likelier to be a vowel."""
    return f"{_AFTER_VOWEL}{letter}|{letter}{_BEFORE_VOWEL}"


WESTERN = (
    # French
    Latin(
        rf"é|(?<!^)(?<![aeo])[èê](?={_CONSONANT}+u?e|s$)|^à$|[âêôîû](?=[tnlmpcr])|ç(?=[aou])|œ(?=[ui])"
        rf"|{_AFTER_VOWEL}[ëï]",
        "àâèêëîïôùûüÿ",
        "kw",
    ),
    Latin(rf"[äöü]|{_AFTER_VOWEL}ß", "é"),  # German
    Latin(rf"[áéíóú]|{_AFTER_VOWEL}ñ{_BEFORE_VOWEL}", "üñ", "kw"),  # Spanish
    Latin(
        r"[áéíóú]|ã(?=[oes])|(?<=[nthmç])ã$|õ(?=e)|ç(?=[aouãõáúó])|[âêô](?=[nmsv]|$)", "àâãêôü", "kwy"
    ),  # Portuguese
    Latin(r"[àèéìòù]$", "", "jkwxy"),  # Italian
    Latin(
        rf"[àéíóòú]|(?<!^)(?<![aeo])è(?={_CONSONANT})|ç(?=[aou]|$)|{_AFTER_VOWEL}[ïü]", "è", "kwz"
    ),  # Catalan
    Latin(rf"{_NO_VOWEL_BEFORE}[æøå](?![aáíéou])", "éæøåü", "qwxz"),  # Danish and Norwegian
    Latin("[äöå]", "éü", "qwz"),  # Swedish and Finnish
    Latin(rf"{_AFTER_VOWEL}[ëï]|é", "èöüê"),  # Dutch
    Latin("[áéíóúöæ]|^þ|ý(?=ð)|(?<=[aeiouáéíóúýöærgf])ð", "ýþø", "cqwz"),  # Icelandic and Faroese
    Latin("[äöü]|(?<![a-gx-z])õ(?!$)", "šž", "cqwxyz"),  # Estonian
)
CENTRAL = (
    Latin(rf"[łóśżćź]|[ąę]{_NO_VOWEL_AFTER}|{_AFTER_VOWEL}ń{_NO_VOWEL_AFTER}", "", "qvx"),  # Polish
    Latin(
        rf"[áéíýšž]|{_voiced('[čřň]')}|(?<=[bdfmnptv])ě|(?<={_CONSONANT})ů(?!$)|^ú", "ďťóúůč", "qwx"
    ),  # Czech
    Latin(f"[áéíýšžľú]|{_voiced('[čň]')}", "äôďťóĺŕč", "qwx"),  # Slovak
    Latin("[áéíóöőúüű]", "", "qwx"),  # Hungarian
    Latin(r"[ăşţ]|(?<!^)â|^î", "î", "kqwy"),  # Romanian
    Latin(f"[šžđ]|{_voiced('[čć]')}", "čć", "qwxy"),  # Croatian, Serbian and Slovene
)
TURKISH = (Latin(rf"[çşöüİ]|{_NO_VOWEL_BEFORE}ı{_NO_VOWEL_AFTER}|{_AFTER_VOWEL}ğ", "âîûı", "qwx"),)
BALTIC = (
    Latin(f"[ėšžū]|{_voiced('č')}|ų$", "ąęįųč", "qwx"),  # Lithuanian
    Latin(rf"[āēīū]{_NO_VOWEL_AFTER}|[šžņļķ]", "ģč", "qwxy"),  # Latvian
    Latin("[äöüõ]", "šž", "cqwxyz"),  # Estonian
)
VIETNAMESE = (Latin("(?<!....)[àáâãèéêìíòóôõùúýăĩũơưạ-ỹ](?!....)|^đ", "", "fjwz"),)
CYRILLIC = (
    Alphabet("аоеинрсквлтяпмдуйбгыьчзшхцжюёщфэъ", "^[ыьъ]|[аоеиуыяю][ыьъ]|[бвгджзклмнпрстфхцчшщ]й"),
    Alphabet("аоиніврскелтьдпмуцябзгйчшхжюїєщфґў", "^ь|[аоеиуіяю]ь|[бвгджзклмнпрстфхцчшщ]й"),  # Ukrainian
    Alphabet("аоиенрсвтклдпмујгбзцчшћњљжхфђџъѓќѕ", "^ъ"),  # Serbian and its neighbours
)
GREEK = (Alphabet("αοιςνρετλκμηάίσπόγυέδήωύθχφβώξζψϊΐϋ", "ς.|[βγδζθκλμπτφχ]$|[άέήίόύώ].*[άέήίόύώ]"),)
HEBREW = (Alphabet("יוהרלבנתאמשקדעםחסגפןכטצזךףץ", "[םןךףץ].|.[מנכצ]$"),)
ARABIC = (Alphabet("الريمنوةبدسعتهحقكجفشصطزخأىغضإثذئءآظؤکگپچژ", "[ةى].|^[ةىئؤ]"),)
THAI = (
    Alphabet(
        "ารนงกอมัีลสวเิบย่ดท้ตพหุชคปแะูขจ์โำธึืไศถญณภษใ็ซผฐฎฬฝฉฟฤฮฒ๊ฏฑฆ๋ฯๆ",
        "^[ะ-ฺ็-๎]|[เ-ไ]$|[ะาำเ-ไ][ัิ-ฺ็-๎]|[ัิ-ฺ][ัิ-ฺ]|[เ-ไ][ะาำเ-ไ]",
    ),
)

_PLACES = (
    "站路山大中南北西新海江河湖州城市街道口村家上下前后天安人民公光明和平文化水石金花林田川子三五八十一二四六九百"
    "高清白青古小太王港洲溪泉行名老岸角坑塘沙浦井竹松木京都府原合福德永寺院塔宮館里程停分秒起出入客流量"
)
SIMPLIFIED = (
    Characters(
        _PLACES
        + "东门桥园广场车线区学业龙华兴阳庄湾头机体育医长乐宁镇岭岗关楼馆宫厂苑营国际会展科技运时间距离"
        "点终进发达到总计号期日汉火陆双万丰云观马庙滨环乡县",
        "gb2312",
        (b"\xb0\xa1", b"\xd7\xf9"),
    ),
)
TRADITIONAL = (
    Characters(
        _PLACES + "東門橋園廣場車線區學業龍華興陽莊灣頭機體育醫長樂寧鎮嶺崗關樓台臺國際會展科技運時間距離"
        "點終進發達到總計號期日忠孝復義士淡美埔圓雙連萬芳環縣",
        "big5",
        (b"\xa4\x40", b"\xc6\x7e"),
    ),
)
JAPANESE = (
    Characters(
        _PLACES + "駅町東橋谷野本島丁目宿崎台園門坂沢塚内見神戸阪座草池袋品番条日国立学場御代千葉宮岡丘浜横赤"
        "時間運転車距離発着乗降線区所要計数県"
        + "".join(map(chr, (*range(0x3041, 0x3094), *range(0x30A1, 0x30F7), 0x30FC))),
        "shift_jis",
        (b"\x88\x9f", b"\x98\x72"),
    ),
)
KOREAN = (
    Characters(
        "역동대산구신서남북천정원성청시강문사수장상중부광교도지리안양화포명공학가전주곡계내당매마방평현호로거금덕"
        "림미봉삼선송암연영오용운월이인일입종진창촌태한항해회고관국군기노단모목무백복석소앞여온우울의자제조차춘"
        "충터합흥간행출발착승하객분초경아스트개나파",
        "euc_kr",
        (b"\xb0\xa1", b"\xc8\xfe"),
    ),
)
