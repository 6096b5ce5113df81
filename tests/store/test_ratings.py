from gamehub.store import deliveries, history, ratings
from tests.store.samples import begin, finish


def records(connection, **page):
    found = ratings.leaderboard(connection, "race", **page)
    return [(each.player.name, each.wins, each.draws, each.losses) for each in found]


def test_a_draw_between_equals_changes_no_rating(connection):
    assert finish(connection, begin(connection, "ann", "ben"), (0, 0)).ratings == (1500, 1500)
    assert sorted(records(connection)) == [("ann", 0, 1, 0), ("ben", 0, 1, 0)]


def test_a_draw_brings_unequal_players_closer(connection):
    high, low = finish(connection, begin(connection, "ann", "ben"), (0, 1)).ratings
    after = finish(connection, begin(connection, "ann", "ben"), (0, 0)).ratings
    assert high > after[0] > after[1] > low


def test_four_players_are_rated_in_the_order_of_their_ranks(connection):
    match = finish(connection, begin(connection, "a", "b", "c", "d"), (2, 0, 3, 1))
    assert records(connection) == [("b", 1, 0, 0), ("d", 0, 0, 1), ("a", 0, 0, 1), ("c", 0, 0, 1)]
    assert [name for name, *_ in records(connection, limit=2, offset=1)] == ["d", "a"]
    assert records(connection, limit=1, offset=history.LARGEST_ID) == []
    assert history.load(connection, match.id)[0] == match
    assert ratings.leaderboard(connection, "postal") == []


def test_those_who_share_first_place_draw(connection):
    a, b, c, d = finish(connection, begin(connection, "a", "b", "c", "d"), (0, 0, 2, 2)).ratings
    assert a == b > 1500 > c == d
    assert [record[1:] for record in records(connection)] == [(0, 1, 0)] * 2 + [(0, 0, 1)] * 2


def test_a_match_counts_once(connection):
    match = begin(connection, "ann", "ben")
    finish(connection, match, (0, 1))
    finish(connection, match, (0, 1), ["receiver"])
    assert records(connection) == [("ann", 1, 0, 0), ("ben", 0, 0, 1)]
    assert deliveries.untried(connection, "receiver", (), 8) == []


def test_a_rating_is_never_negative():
    assert ratings.shown(-100) == 0
