import pytest

from tests.fuzz.readers import READERS, is_accepted


@pytest.mark.parametrize("reader", READERS)
def test_damaged_input_is_refused_in_words_or_can_be_used(reader):
    outcomes = {is_accepted(reader, seed) for seed in range(30)}
    assert False in outcomes
    # Some formats rarely survive damage, but a sample that never does tests nothing past the reader.
    assert True in outcomes or any(is_accepted(reader, seed) for seed in range(30, 1000))
