import pytest

pytest.register_assert_rewrite("tests.protocols.limits", "tests.protocols.streams")
