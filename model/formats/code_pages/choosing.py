"""Choose a file's code page, as the decision `encoding` of its account."""

from collections.abc import Collection

from model.formats.code_pages.ranking import PAGES, Reading, decoded, ranked_readings
from model.formats.tables.account import Account

ENCODING = "encoding"
QUESTION = "How is the text encoded?"

# A rival within this many bits makes a toss-up. It is under 3, by which Windows-1252 leads on rarity alone.
_CLOSE = 2.9
# These win a toss-up where nobody can be asked. Earlier releases knew no others.
_COMMONEST = ("cp1252", "gb18030")
_SHOWN_WORDS, _SHOWN_LETTERS = 3, 40


def code_page(data: bytes, account: Account | None = None, names: Collection[str] = ()) -> str | None:
    """The user's choice or the likeliest; None if no code page reads the file."""
    readings = [each for each in ranked_readings(data, names) if decoded(data, each.page) is not None]
    if not readings:
        return None
    if account is None or account.settled:
        close = readings[0].bits + _CLOSE
        readings.sort(key=lambda each: not (each.page in _COMMONEST and each.bits < close))
    best, *others = readings
    if account is None:
        return best.page
    rival = next((each for each in others if each.words != best.words), best)
    # Words on which the likeliest two differ show the choice best.
    shown = sorted(range(len(best.words)), key=lambda at: rival.words[at : at + 1] == best.words[at : at + 1])

    def sample(reading: Reading) -> str:
        text = " ".join(word for at in shown[:_SHOWN_WORDS] for word in reading.words[at : at + 1])
        return "".join(filter(str.isprintable, text))[:_SHOWN_LETTERS]

    options = {each.page: f"{PAGES[each.page].label}: {sample(each)}" for each in (best, *others)}
    if decoded(data, "utf-8") is not None:
        options["utf-8"] = "UTF-8"
    doubt = ""
    if rival is not best and rival.bits - best.bits < _CLOSE:
        doubt = (
            f'The text could be "{sample(best)}" in {PAGES[best.page].label} '
            f'or "{sample(rival)}" in {PAGES[rival.page].label}.'
        )
    return account.decide(ENCODING, QUESTION, options, best.page, doubt)
