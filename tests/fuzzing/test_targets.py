"""The fuzzer runs outside CI. These keep its targets in step with the code."""

from contextlib import closing

import pytest

from tests.fuzzing.targets import TARGETS


@pytest.mark.parametrize("name", TARGETS)
def test_a_target_finds_no_fault_in_its_seeds(name):
    with closing(TARGETS[name]()) as target:
        assert target.seeds
        for seed in target.seeds:
            target.check(seed)
