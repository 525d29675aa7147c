import pytest

from tests.fuzz.readers import READERS, is_accepted


@pytest.mark.parametrize("reader", READERS)
def test_damaged_input_is_refused_in_words_or_can_be_used(reader):
    outcomes = {is_accepted(reader, seed) for seed in range(30)}
    # Some formats rarely survive damage, and some nearly always do. A sample must show both.
    for missing in {True, False} - outcomes:
        assert any(is_accepted(reader, seed) == missing for seed in range(30, 1000))
