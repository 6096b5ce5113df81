import pytest

from gamehub.foundation.errors import Reason
from gamehub.hub import accounts
from tests.hub.scenes import refused


def test_a_password_opens_every_spelling_of_the_name(rig, log):
    made = rig.run(rig.hub.accounts.register("Ann^Lee", "Open Sesame"))
    assert rig.run(rig.hub.accounts.authenticate("annlee", "Open Sesame", None)) == made
    for name, password in [
        ("annlee", "open sesame"),
        ("nobody", "Open Sesame"),
        ("annlee", "\udcff"),
    ]:
        with refused(Reason.BAD_PASSWORD):
            rig.run(rig.hub.accounts.authenticate(name, password, None))
    assert "sesame" not in (repr(log) + made.password_hash).lower()


@pytest.mark.parametrize("name", ["Ann", "a-n-n", "ＡＮＮ", "HouseHard", "house hard"])  # noqa: RUF001
def test_nobody_appears_under_a_protected_name(rig, name):
    rig.run(rig.hub.accounts.register("ann", "pw"))
    with refused(Reason.NAME_TAKEN):
        rig.run(rig.hub.accounts.identify("race", name))


@pytest.mark.parametrize("name", ["", "  ", "a\tb", "a\u2028b", "x" * 65])
def test_unusable_names(rig, name):
    with refused(Reason.BAD_NAME):
        rig.run(rig.hub.accounts.identify("race", name))


@pytest.mark.parametrize(
    "name", ["", "^^", "a b", "a~b", "1st", "é", "x" * 23, "Ob^ser^ver", "a\n"]
)
def test_unusable_account_names(rig, name):
    with refused(Reason.BAD_NAME):
        rig.run(rig.hub.accounts.register(name, "pw"))


def test_the_sixth_guess_in_a_minute_is_refused_without_hashing(rig, monkeypatch):
    rig.run(rig.hub.accounts.register("ann", "right"))

    def log_in(password, address="192.0.2.1"):
        return rig.run(rig.hub.accounts.authenticate("ann", password, address))

    for _ in range(5):
        log_in("right")
        with refused(Reason.BAD_PASSWORD):
            log_in("wrong")
    rig.advance(59)
    with monkeypatch.context() as patch, refused(Reason.RATE_LIMITED):
        patch.delattr(accounts, "HASHER")
        log_in("right")
    log_in("right", "192.0.2.2")
    rig.advance(1)
    log_in("right")
