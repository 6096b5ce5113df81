import pytest

pytest.register_assert_rewrite("tests.games.limits", "tests.games.streams")
