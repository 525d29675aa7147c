import pytest

from tests.fuzz.readers import READERS, is_accepted


@pytest.mark.parametrize("reader", READERS)
def test_damaged_input_is_refused_in_words_or_can_be_used(reader):
    assert {is_accepted(reader, seed) for seed in range(50)} == {True, False}
