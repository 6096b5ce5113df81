from gamehub.foundation.errors import Reason
from gamehub.store import accounts, ratings, singletons
from tests.hub.scenes import refused
from tests.store.samples import begin, finish


def board(connection):
    return [(s.player.name, s.player.verified) for s in ratings.leaderboard(connection, "race")]


def test_an_account_owns_every_spelling(connection):
    account = accounts.add(connection, "Ann_B", "hash", 1.0)
    assert accounts.find(connection, "a-n-n b") == account
    with refused(Reason.NAME_TAKEN):
        accounts.add(connection, "annb", "other", 2.0)
    with refused(Reason.NAME_TAKEN):
        accounts.identify(connection, "race", "ANNB")
    with refused(Reason.NAME_TAKEN):
        accounts.bind(connection, "race", "annb", b"key")


def test_an_account_inherits_no_record(connection):
    finish(connection, begin(connection, "ann", "ben"), (0, 1))
    first = accounts.add(connection, "Ann", "hash", 1.0).identity
    assert board(connection) == [("ben", False)]
    finish(connection, begin(connection, first, "cy"), (0, 1))
    assert [s.matches for s in ratings.standings(connection, "ann")] == [1]

    accounts.remove(connection, "ann")
    assert board(connection)[0] == ("ann", False)
    assert accounts.add(connection, "Ann", "hash", 2.0).identity != first
    assert ratings.standings(connection, "Ann") == []


def test_a_name_that_changes_hands_during_its_first_match_is_not_listed(connection):
    match = begin(connection, "ann", accounts.add(connection, "Ben", "hash", 1.0).identity, "cy")
    accounts.add(connection, "Ann", "hash", 1.0)
    accounts.remove(connection, "Ben")
    finish(connection, match, (0, 1, 2))
    assert board(connection) == [("cy", False)]


def test_a_key_holds_its_name_in_one_game_until_it_is_released(connection):
    keyed = accounts.bind(connection, "race", "ann", b"one")
    assert accounts.bind(connection, "race", "ann", b"one") == keyed
    finish(connection, begin(connection, keyed, "ben"), (0, 1))
    assert not accounts.identify(connection, "postal", "ann").verified
    with refused(Reason.NAME_TAKEN):
        accounts.bind(connection, "race", "ann", b"two")
    with refused(Reason.NAME_TAKEN):
        accounts.identify(connection, "race", "ann")
    with refused(Reason.NAME_TAKEN):
        accounts.add(connection, "Ann", "hash", 1.0)

    accounts.release(connection, "ann")
    assert board(connection) == [("ben", False)]
    accounts.bind(connection, "race", "ann", b"two")
    assert board(connection) == [("ann", True), ("ben", False)]


def test_the_first_secret_stays(connection):
    assert singletons.secret(connection, "noise", b"\x00one") == b"\x00one"
    assert singletons.secret(connection, "noise", b"two") == b"\x00one"
