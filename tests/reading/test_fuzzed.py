import pytest
from hypothesis import given, settings, strategies as st

from support.fuzz_targets import SEEDS, survives


@pytest.mark.parametrize("target", SEEDS)
@settings(max_examples=100)
@given(st.data(), st.floats(0, 1), st.integers(0, 9), st.binary(max_size=4))
def test_a_damaged_file_gives_a_value_or_a_clear_error(target, choice, share, cut, added):
    seed = choice.draw(st.sampled_from(SEEDS[target]))
    place = int(share * len(seed))
    assert survives(target, seed[:place] + added + seed[place + cut :])
