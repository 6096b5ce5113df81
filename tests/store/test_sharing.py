"""Hubs on one PostgreSQL database. Each has its own fake clock, and its own link to the server."""

import random
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from sqlalchemy.exc import DBAPIError

from gamehub.foundation.errors import Reason
from gamehub.hub.players import Ability
from gamehub.store import accounts, history, postgres, ratings, singletons, upgrade
from gamehub.store.group import Group
from gamehub.store.schema import hubs
from gamehub.store.sharing import heartbeat as heartbeat
from tests.hub.race import GAMES
from tests.hub.scenes import play, refused, start_match, stored
from tests.store.samples import begin, finish

TAKEOVER = heartbeat.GRACE + 2


@pytest.fixture
def database_url(postgres):
    return postgres.create_database()


@pytest.fixture
def join(open_link, start_hub):
    """Starts one more hub, which has a `Link` as its ``link``."""

    def start():
        link = open_link()
        rig = start_hub(games=GAMES, storage={"url": link.url})
        rig.link = link
        return rig

    return start


@pytest.fixture
def cut_off(database):
    def cut(rig):
        rig.link.cut()
        with database.session() as session:
            while rig.hub.store.hub in postgres.locked(session):
                pass

    return cut


def candidate(rig, role="referee", **options):
    news = []
    rig.hub.store.campaign(role, news.append, **options)
    rig.advance(1)
    return news


def test_hubs_share_accounts_ratings_and_history_but_no_id(join):
    east, west = join(), join()
    east.run(east.hub.store.write(accounts.add, "cy", "hash", 1.0))
    assert west.read(accounts.find, "Cy").identity.name == "cy"
    (here, *_), (there, *_) = start_match(east), start_match(west)
    play(east, here, 2, 2, 1)
    play(west, there, 2, 2, 1)
    assert here.id != there.id
    assert stored(west, here.id)["status"] == "finished"
    assert [each.matches for each in east.read(ratings.leaderboard, "race")] == [2, 2]


def test_a_hub_s_start_and_stop_disturb_no_other(join):
    east = join()
    room, *_ = start_match(east)
    west = join()
    own, *_ = start_match(west)
    west.advance(TAKEOVER)
    west.stop()
    assert [stored(east, each.id)["status"] for each in (room, own)] == ["playing", "held"]
    play(east, room, 2, 2, 1)
    assert east.read(lambda c: c.scalars(hubs.select()).all()) == [east.hub.store.hub]


def test_a_dead_hub_s_matches_are_held_or_interrupted(join, cut_off, log):
    east, west = join(), join()
    returning, *_ = start_match(east, "postal")
    gone, *_ = start_match(east, abilities=Ability.NONE)
    own, *_ = start_match(west)
    play(east, returning, 1, 2)
    cut_off(east)
    west.advance(heartbeat.GRACE)
    assert stored(west, returning.id)["status"] == "playing"
    west.advance(1)
    statuses = [stored(west, room.id)["status"] for room in (returning, gone, own)]
    assert statuses == ["held", "interrupted", "playing"]
    assert "held or interrupted 2 matches of a dead hub" in log.text()

    ann, ben = west.enter("postal", "ann"), west.enter("postal", "ben")
    invitations = west.hub.lobbies["postal"].invitations
    west.run(invitations.accept(ben, west.run(invitations.challenge(ann, ben))))
    play(west, ann.rooms[0], 2)
    assert stored(west, returning.id)["moves"] == [1, 2, 2]


def test_a_lone_hub_settles_its_last_run_s_matches_before_it_serves(join, cut_off, monkeypatch):
    monkeypatch.setattr(heartbeat, "GRACE", 0)
    first = join()
    room, *_ = start_match(first)
    cut_off(first)
    monkeypatch.setattr(heartbeat.Heartbeat, "poll", lambda *_: None)
    assert stored(join(), room.id)["status"] == "held"


@pytest.mark.parametrize("moves_at_once", [True, False])
def test_a_hub_taken_for_dead_adds_no_move_and_starts_afresh(join, cut_off, moves_at_once):
    east, west = join(), join()
    room, ann, _ = start_match(east)
    cut_off(east)
    west.advance(TAKEOVER)
    east.link.mend()
    if moves_at_once:
        with refused(Reason.UNAVAILABLE):
            play(east, room, 1)
    east.advance(4)
    assert (ann.listener.kinds(), room.match.status.value) == (["Ended"], "held")
    assert (stored(west, room.id)["moves"], east.hub.store.fault) == ([], None)
    again, *_ = start_match(east, names=("cy", "di"))
    west.advance(TAKEOVER)
    play(east, again, 2, 2, 1)


def test_a_held_match_goes_on_at_one_hub_only(join):
    east, west = join(), join()
    room, ann, ben = start_match(east, "postal")
    east.run(room.hold(ann))
    here, there = (rig.hub.lobbies["postal"].invitations for rig in (east, west))
    twins = west.enter("postal", "ann"), west.enter("postal", "ben")
    late = west.run(there.challenge(*twins))
    east.run(here.accept(ben, east.run(here.challenge(ann, ben))))
    west.begin(there.accept(twins[1], late))
    assert (len(east.hub.rooms), len(west.hub.rooms)) == (1, 0)


def test_a_short_outage_only_delays_a_move(join):
    rig = join()
    room, ann, ben = start_match(rig)
    rig.link.cut()
    move = rig.begin(room.play(ann, 2))
    rig.advance(4)
    assert (ben.listener, bool(rig.hub.store.fault)) == ([], True)
    rig.link.mend()
    rig.advance(1)
    move()
    assert (ben.listener.kinds(), stored(rig, room.id)["moves"]) == (["Moved"], [2])


def test_a_move_waits_through_an_outage(join):
    rig = join()
    room, ann, _ = start_match(rig)
    rig.link.cut()
    first = rig.begin(room.play(ann, 2))
    rig.advance(12)
    rig.link.mend()
    rig.advance(TAKEOVER)
    first()
    play(rig, room, 2, 1)
    assert (stored(rig, room.id)["moves"], rig.hub.store.fault) == ([2, 2, 1], None)


@pytest.mark.parametrize("lost", ["request", "answer"])
def test_a_commit_whose_link_breaks_counts_once(join, lost):
    rig = join()
    room, ann, ben = start_match(rig)
    play(rig, room, 2, 2)
    rig.link.lose = lost
    rig.hold_writes()
    ticket = rig.begin(rig.hub.store.write(singletons.reserve, "tickets", 1))
    rig.release_writes()
    rig.advance(1)
    assert (rig.link.lose, ticket()) == (None, range(1, 2))

    rig.link.lose = lost
    move = rig.begin(room.play(ann, 1))
    rig.advance(1)
    move()
    assert (rig.link.lose, ben.listener.kinds()[-2:]) == (None, ["Moved", "Ended"])
    assert room.match.ratings == (1605, 1395)
    assert [each.matches for each in rig.read(ratings.leaderboard, "race")] == [1, 1]


def test_a_name_too_long_for_an_index_fails_alone(join):
    rig = join()
    store, name = rig.hub.store, random.Random(0).randbytes(4000).hex()
    rig.hold_writes()
    long = rig.begin(store.write(accounts.add, name, "hash", 1.0))
    short = rig.begin(store.write(accounts.add, "cy", "hash", 1.0))
    rig.release_writes()
    assert (short().identity.name, store.fault) == ("cy", None)
    with pytest.raises(DBAPIError, match="index row"):
        long()


def test_a_database_that_has_lost_commits_is_not_played_on(join, database):
    rig = join()
    room, *_ = start_match(rig)
    with database.writing() as connection:
        connection.execute(hubs.update().values(commits=hubs.c.commits - 1))
    with refused(Reason.UNAVAILABLE):
        play(rig, room, 1)
    assert (room.live, stored(rig, room.id)["status"]) == (False, "held")


def test_a_role_passes_on_once_the_dead_holder_s_matches_are_held(join, cut_off):
    east, west = join(), join()
    first, second, seen = candidate(east), candidate(west), []
    west.hub.store.campaign("other", lambda _: seen.append("other"))
    room, *_ = start_match(east, "postal")
    west.advance(TAKEOVER)
    assert (first, second, seen) == ([True], [], ["other"])
    cut_off(east)
    while not second:
        assert stored(west, room.id)["status"] == "playing"
        west.advance(1)
    assert (second, stored(west, room.id)["status"]) == ([True], "held")

    east.link.mend()
    east.advance(TAKEOVER)
    assert (first, second) == ([True, False], [True])


def test_a_role_stays_with_its_holder_when_every_link_breaks(join, cut_off):
    east, west = join(), join()
    first, second = candidate(east), candidate(west)
    room, *_ = start_match(east, "postal")
    for rig in (east, west):
        cut_off(rig)
        rig.advance(10)
        rig.link.mend()
    for _ in range(10):
        west.advance(1)
        east.advance(1)
    assert (first, second) == ([True], [])
    play(east, room, 1)


def test_a_holder_that_stays_cut_off_gives_its_role_up(join, cut_off):
    rig = join()
    news = candidate(rig)
    cut_off(rig)
    rig.advance(32)
    assert news == [True, False]
    rig.link.mend()
    rig.advance(TAKEOVER)
    assert news == [True, False, True]


def together(seconds, *rigs):
    for _ in range(int(seconds)):
        for rig in rigs:
            rig.advance(1)
        assert sum(rig.hub.store.holds("referee") for rig in rigs) <= 1


def test_a_role_that_is_given_up_passes_on_and_can_be_asked_for_again(join):
    east, west = join(), join()
    first, second = candidate(east), candidate(west)
    east.hub.store.withdraw("referee")
    assert not east.hub.store.holds("referee")
    together(1, east, west)
    assert (first, second, west.hub.store.holds("referee")) == ([True], [True], True)
    again = candidate(east)
    west.hub.store.withdraw("referee")
    together(1, west, east)
    assert again == [True]


def test_a_holder_whose_link_is_refused_is_unsure_within_a_second(join, cut_off):
    rig = join()
    news = candidate(rig)
    cut_off(rig)
    rig.advance(1)
    assert (news, rig.hub.store.holds("referee")) == ([True], False)
    rig.link.mend()
    rig.advance(1)
    assert (news, rig.hub.store.holds("referee")) == ([True], True)


def test_a_stalled_link_costs_the_role_though_the_look_never_returns(join):
    rig = join()
    news, watcher = candidate(rig), rig.hub.getServiceNamed("watcher")
    watcher.held = True
    rig.advance(4)
    assert (news, rig.hub.store.holds("referee")) == ([True], False)
    rig.advance(26)
    assert news == [True, False]
    watcher.held = False
    watcher.work()
    assert news == [True, False], "the late report is no news"
    rig.advance(1)
    assert news == [True, False, True]


def test_an_unfit_holder_keeps_its_role_only_until_another_wants_it(join):
    east, west = join(), join()
    first = candidate(east, fit=lambda: False)
    east.advance(40)
    assert first == [True]
    second = candidate(west)
    together(8, east, west)
    assert (first, second) == ([True, False], [True])
    together(20, east, west)
    assert (first, second) == ([True, False], [True])


def test_an_unfit_hub_takes_a_role_that_stays_free_but_none_that_is_offered(join):
    east, west = join(), join()
    first = candidate(east, fit=lambda: False)
    east.advance(7)
    second = candidate(west, fit=lambda: False)
    together(30, east, west)
    assert (first, second) == ([True], [])


def test_a_short_unfitness_costs_nothing(join):
    east, west, fit = join(), join(), [True]
    first, second = candidate(east, fit=lambda: fit[0]), candidate(west)
    for _ in range(3):
        fit[0] = False
        together(4, east, west)
        fit[0] = True
        together(1, east, west)
    assert (first, second) == ([True], [])


def test_without_its_essential_role_a_hub_has_no_other(join, cut_off):
    east, west = join(), join()
    candidate(east, "active", essential=True)
    active, other = candidate(west, "active", essential=True), candidate(west)
    together(TAKEOVER, east, west)
    assert (active, other) == ([], [])
    cut_off(east)
    west.advance(1)
    assert (active, other) == ([True], [True])
    east.link.mend()


def test_losing_an_essential_role_holds_the_matches_and_forfeits_none(join, cut_off):
    rig = join()
    candidate(rig, "active", essential=True)
    room, ann, _ = start_match(rig)
    cut_off(rig)
    rig.advance(31)
    rig.hub.lobbies["race"].leave(ann)
    assert not room.live
    with refused(Reason.NOT_PLAYING):
        play(rig, room, 1)
    rig.link.mend()
    rig.advance(TAKEOVER)
    assert (stored(rig, room.id)["status"], rig.hub.store.fault) == ("held", None)
    assert rig.hub.store.holds("active")


def test_a_dead_hubs_matches_end_by_the_wall_clock(join, cut_off):
    east, west = join(), join()
    room, *_ = start_match(east, abilities=Ability.NONE)
    west.clock.wall_seconds = lambda: 2_000_000_000
    cut_off(east)
    west.advance(TAKEOVER)
    assert west.read(history.load, room.id)[0].ended == 2_000_000_000


def test_results_that_two_hubs_commit_together_all_count(database):
    """Their groups rate the same newcomers in opposite orders, which is a deadlock."""
    upgrade.prepare(database)
    pairs, halfway = [("ann", "ben"), ("cy", "di")], Barrier(2)
    with database.writing() as connection:
        orders = [[begin(connection, *pair) for pair in order] for order in (pairs, pairs[::-1])]

    def commit(matches):
        waits = [halfway.wait]
        jobs = [
            lambda connection: finish(connection, matches[0], (0, 1)),
            lambda _: waits and waits.pop()(60),
            lambda connection: finish(connection, matches[1], (0, 1)),
        ]
        group = Group()
        group.jobs = [(job, object()) for job in jobs]
        return group.commit(database, database.writing)

    with ThreadPoolExecutor(2) as threads:
        list(threads.map(commit, orders))
    with database.session() as session:
        found = [(s.rating, s.wins, s.losses) for s in ratings.leaderboard(session, "race")]
    assert found == [(1686, 2, 0)] * 2 + [(1314, 0, 2)] * 2
