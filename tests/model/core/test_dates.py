from datetime import date

import pytest

from model.core.dates import date_orders, parse_date


def test_the_usual_forms_of_one_day():
    forms = (
        "2026-03-02|20260302|2026/3/2|02.03.2026|2.3.26|2026年3月2日|2026. 3. 2.|2026年3月2日(月)|2-Mar-26|"
        "Mon, 2 March 2026|March 2nd, 2026|2. März 2026|2 de marzo de 2026|Mo 02.03.2026"
    )
    assert {parse_date(text) for text in forms.split("|")} == {date(2026, 3, 2)}


@pytest.mark.parametrize("text", ["", "soon", "7-8", "30.02.2026", "13/13/2026", "2 Foo 2026", "07:00"])
def test_other_text_is_no_date(text):
    with pytest.raises(ValueError, match="not a date"):
        parse_date(text)


def test_day_and_month_are_a_doubt_until_a_date_or_the_user_settles_them():
    with pytest.raises(ValueError, match="could be 2026-02-03 or 2026-03-02"):
        parse_date("02/03/2026")
    assert parse_date("02/03/2026", "month-first") == date(2026, 2, 3)
    assert date_orders(["02/03/2026", "03/03/2026"]) == ["day-first", "month-first"]
    assert date_orders(["02/03/2026", "02/13/2026"]) == ["month-first"]
    assert date_orders(["2026-03-02", "03/03/2026"]) == ["day-first"]
