"""Results that cannot be farmed or dodged."""

import pytest

from gamehub.foundation.errors import Reason
from gamehub.foundation.names import Kind
from gamehub.hub.events import Forfeited
from gamehub.hub.players import Ability
from gamehub.hub.spec import Terms
from gamehub.store import history, ratings
from tests.harness import Inbox
from tests.hub.scenes import play, refused, start_match, stored

DAY = 86400


@pytest.mark.parametrize(("moves", "rated"), [((), False), ((1,), False), ((1, 1), True)])
@pytest.mark.parametrize("how", ["leave", "resign"])
def test_a_match_is_rated_once_every_seat_has_moved(rig, lobby, moves, rated, how):
    room, _, ben = start_match(rig)
    play(rig, room, *moves)
    assert room.abortable is not rated
    if how == "leave":
        lobby.leave(ben)
        rig.settle()
    else:
        rig.run(room.resign(ben))
    match = stored(rig, room.id)
    assert (match["result"]["winner"], match["rated"]) == ("ann", rated)
    assert len(rig.read(ratings.leaderboard, "race")) == 2 * rated


def test_changes_are_kept_and_a_newcomer_is_listed_after_the_sure(rig, lobby):
    def win(*names):
        room, *players = start_match(rig, names=names)
        play(rig, room, 2, 2, 1)
        for player in players:
            lobby.leave(player)
        assert stored(rig, room.id)["players"] == room.match.to_json()["players"]
        return room.match

    played = [win(*names) for names in [("ann", "ben"), ("ben", "ann")] * 5]
    changes = [match.changes[number % 2] for number, match in enumerate(played)]
    assert 1500 + sum(changes) == played[-1].ratings[1]
    win("cy", "di")
    board = rig.read(ratings.leaderboard, "race")
    assert [(each.player.name, each.provisional) for each in board] == [
        ("ben", False),
        ("ann", False),
        ("cy", True),
        ("di", True),
    ]
    assert board[2].rating > board[0].rating


def test_a_casual_table_meets_only_its_like_and_its_rematch_is_casual(rig, lobby):
    ann, ben, cy = (rig.enter("race", name) for name in ("ann", "ben", "cy"))
    rig.run(lobby.tables.queue(ann, terms=Terms(rated=False)))
    rig.run(lobby.tables.queue(ben))
    rig.run(lobby.tables.queue(cy, terms=Terms(rated=False)))
    (room,) = ann.rooms
    play(rig, room, 2, 2, 1)
    assert (room.seats, rig.read(ratings.leaderboard, "race")) == ([ann, cy], [])
    for player in (ann, cy):
        rig.run(lobby.invitations.rematch(player, room))
    assert not ann.rooms[0].match.rated


@pytest.mark.parametrize(("seat", "seats"), [(0, {0}), (2, {2}), (None, {0, 1, 2})])
def test_the_opener_chooses_a_seat_or_any(rig, lobby, monkeypatch, seat, seats):
    draws = iter(range(3))
    monkeypatch.setattr("gamehub.hub.table.randbelow", lambda _: next(draws))
    ann, *others = (rig.enter("race", name) for name in ("ann", "ben", "cy"))
    had = set()
    for _ in range(3):
        table = rig.run(lobby.tables.open(ann, {"seats": 3}, seat=seat))
        for other in others:
            rig.run(lobby.tables.join(other, table))
        had.add(ann.rooms[0].seat_of(ann))
        rig.run(ann.rooms[0].interrupt())
    assert had == seats
    with refused(Reason.BAD_OPTIONS):
        rig.run(lobby.tables.open(ann, {}, seat=2))


class Thud:
    """A match in which ben has taken a Dwarf, and ann is to move."""

    def __init__(self, rig):
        self.rig, self.lobby = rig, rig.hub.lobbies["thud"]
        self.invitations, self.news = self.lobby.invitations, Inbox()
        self.lobby.observers.add(self.news)
        self.ann, self.ben = rig.enter("thud", "ann"), rig.enter("thud", "ben")
        rig.run(self.invitations.accept(self.ben, self.challenge(self.ann, self.ben)))
        (self.room,) = self.ann.rooms
        play(rig, self.room, *map(self.room.game.decode_move, ([6, 1, 6, 5], [7, 7, 7, 6])))
        assert self.room.state.scores == (0, 1)

    def challenge(self, player, other):
        return self.rig.run(self.invitations.challenge(player, other))

    def claim(self, player):
        self.rig.run(self.lobby.claims.claim(player, self.room.id))
        return self.rig.read(history.load, self.room.id)[0]

    def pass_days(self, days):
        self.rig.clock.advance(days * DAY)

    @property
    def verdict(self):
        match = stored(self.rig, self.room.id)
        return match["status"], match["result"] and match["result"]["winner"], match["rated"]


@pytest.fixture
def thud(start_hub):
    return Thud(start_hub())


@pytest.mark.parametrize("dodge", ["silence", "leaving", "holding"])
def test_a_match_can_be_claimed_after_three_days_and_only_by_the_other(thud, dodge):
    if dodge == "leaving":
        thud.lobby.leave(thud.ann)
        thud.rig.settle()
        thud.ann = thud.rig.enter("thud", "ann")
    elif dodge == "holding":
        thud.rig.run(thud.room.hold(thud.ann))
    thud.pass_days(2.9)
    with refused(Reason.NOT_YOUR_TURN):
        thud.claim(thud.ben)
    thud.pass_days(0.2)
    with refused(Reason.NOT_YOUR_TURN):
        thud.claim(thud.ann)
    with refused(Reason.NOT_PLAYING):
        thud.claim(thud.rig.enter("thud", "cy"))
    assert thud.claim(thud.ben).changes[1] > 0
    assert thud.verdict == ("finished", "ben", True)
    with refused(Reason.NOT_PLAYING):
        thud.claim(thud.ben)


def test_coming_back_without_moving_gains_no_time(thud):
    thud.rig.run(thud.room.hold(thud.ann))
    thud.pass_days(2)
    thud.rig.run(thud.invitations.accept(thud.ben, thud.challenge(thud.ann, thud.ben)))
    thud.rig.run(thud.ann.rooms[0].hold(thud.ann))
    thud.pass_days(1.1)
    thud.claim(thud.ben)
    assert thud.verdict == ("finished", "ben", True)


def test_one_who_is_behind_cannot_win_by_refusing_to_continue(thud):
    thud.rig.run(thud.room.hold(thud.ben))
    thud.invitations.decline(thud.ann, thud.challenge(thud.ben, thud.ann))
    thud.pass_days(4)
    with refused(Reason.NOT_YOUR_TURN):
        thud.claim(thud.ann)
    thud.claim(thud.ben)
    assert thud.verdict == ("finished", "ben", True)


def test_after_a_crash_the_one_who_is_behind_is_awaited(thud, start_hub):
    thud.rig.crash()
    rig = start_hub()
    rig.clock.advance(4 * DAY)
    claims = rig.hub.lobbies["thud"].claims
    with refused(Reason.NOT_YOUR_TURN):
        rig.run(claims.claim(rig.enter("thud", "ann"), thud.room.id))
    rig.run(claims.claim(rig.enter("thud", "ben"), thud.room.id))
    assert stored(rig, thud.room.id)["result"]["winner"] == "ben"


@pytest.mark.parametrize(
    ("sender", "verdict"), [("ann", ("finished", "ben", True)), ("ben", ("abandoned", None, False))]
)
def test_starting_afresh_loses_the_old_match_for_one_who_is_behind(thud, sender, verdict):
    thud.rig.run(thud.room.hold(thud.ann))
    player, other = (thud.ann, thud.ben) if sender == "ann" else (thud.ben, thud.ann)
    thud.rig.run(thud.invitations.accept_afresh(player, thud.challenge(other, player), 0, {}))
    assert player.rooms[0].id != thud.room.id
    assert thud.verdict == verdict
    assert any(isinstance(each, Forfeited) for each in thud.news) == (sender == "ann")


def test_a_match_against_the_computer_waits_for_days_and_is_then_lost(rig, lobby):
    bot = rig.enter("race", "HouseEasy", kind=Kind.BOT, capacity=9)

    def meet(name):
        player = rig.enter("race", name, Ability.ADJOURN | Ability.RETURN)
        rig.run(lobby.invitations.accept(bot, rig.run(lobby.invitations.challenge(player, bot))))
        return player, player.rooms[0]

    ann, room = meet("ann")
    play(rig, room, 1, 1)
    lobby.leave(ann)
    rig.settle()
    rig.clock.advance(2 * DAY)
    ann = rig.enter("race", "ann")
    rig.run(lobby.invitations.accept(bot, rig.run(lobby.invitations.resume(ann, room.id))))
    assert ann.rooms[0].state.total == 2
    play(rig, ann.rooms[0], 1)
    lobby.leave(ann)
    rig.settle()
    rig.clock.advance(2 * DAY)
    meet("ben")
    assert stored(rig, room.id)["status"] == "held"
    rig.clock.advance(2 * DAY)
    meet("cy")
    assert stored(rig, room.id)["result"]["winner"] == "HouseEasy"
