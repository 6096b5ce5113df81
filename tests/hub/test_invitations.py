import pytest

from gamehub.foundation.errors import Reason
from gamehub.foundation.names import Kind
from gamehub.hub.events import Closure, TableClosed
from gamehub.hub.players import Ability
from tests.hub.race import GAMES
from tests.hub.scenes import play, refused, start_match, stored


def closures(player):
    return [(e.why, e.by) for e in player.listener.take() if isinstance(e, TableClosed)]


def test_a_challenge_is_accepted(rig, lobby):
    ann, ben = rig.enter("race", "ann"), rig.enter("race", "ben")
    table = rig.run(lobby.invitations.challenge(ann, ben, seat=1))
    assert ben.listener.kinds() == ["Invited"]
    assert lobby.invitations.between(ann, ben) is table
    with refused(Reason.ALREADY_INVITED):
        rig.run(lobby.invitations.challenge(ann, ben))
    with refused(Reason.NO_SUCH_TABLE):
        rig.run(lobby.invitations.accept(rig.enter("race", "cat"), table))
    rig.run(lobby.invitations.accept(ben, table))
    assert ann.rooms[0].seats == [ben, ann]


def test_who_cannot_be_challenged(rig, lobby):
    _, playing, _ = start_match(rig)
    cat, deaf = rig.enter("race", "cat"), rig.enter("race", "dan", Ability.NONE)
    for opponent, reason in [
        (cat, Reason.UNREACHABLE),
        (deaf, Reason.UNREACHABLE),
        (playing, Reason.OPPONENT_BUSY),
    ]:
        with refused(reason):
            rig.run(lobby.invitations.challenge(cat, opponent))
    assert list(lobby.tables) == []


def test_the_challenger_hears_why_a_challenge_has_gone(rig, lobby):
    ann, ben, cat, dan, eve = (rig.enter("race", name) for name in "abcde")
    first, *_ = [rig.run(lobby.invitations.challenge(ann, each)) for each in (ben, cat, dan)]
    lobby.invitations.decline(ben, first)
    lobby.leave(cat)
    rig.run(lobby.tables.queue(dan))
    rig.run(lobby.tables.queue(eve))
    assert closures(ann) == [(Closure.DECLINED, ben), (Closure.LEFT, cat), (Closure.BUSY, dan)]


def test_a_mutual_challenge_is_withdrawn_not_refused(rig, lobby):
    ann, ben = rig.enter("race", "ann"), rig.enter("race", "ben")
    table = rig.run(lobby.invitations.challenge(ann, ben))
    rig.run(lobby.invitations.challenge(ben, ann))
    rig.run(lobby.invitations.accept(ben, table))
    assert closures(ben) == [(Closure.BUSY, ben), (Closure.STARTED, None)]


def test_a_rematch_changes_seats_once_both_ask(rig, lobby):
    room, ann, ben = start_match(rig, abilities=Ability.REMATCH)
    play(rig, room, 2, 2, 1)
    for player in (ann, ann, ben):
        assert not ann.rooms
        rig.run(lobby.invitations.rematch(player, room))
    assert ann.rooms[0].seats == [ben, ann]


@pytest.fixture
def held(rig):
    room, ann, ben = start_match(rig, "postal", capacity=5)
    play(rig, room, 1, 2)
    rig.run(room.hold(ann))
    return rig.hub.lobbies["postal"].invitations, room, ann, ben


def test_a_challenge_continues_the_held_match(rig, held):
    invitations, old, ann, ben = held
    rig.run(invitations.challenge(ann, ben))
    table = rig.run(invitations.challenge(ben, ann))
    assert closures(ann) == [(Closure.REPLACED, ben)]
    rig.run(invitations.accept(ann, table))
    assert ann.listener[-1].resumed
    play(rig, ann.rooms[0], 2)
    assert (table.id, stored(rig, old.id)["moves"]) == (old.id, [1, 2, 2])


def test_starting_afresh_abandons_the_held_match(rig, held):
    invitations, old, ann, ben = held
    table = rig.run(invitations.challenge(ann, ben))
    rig.run(invitations.accept_afresh(ben, table, 0, {}))
    (room,) = ann.rooms
    assert (room.seats, room.steps, room.id > old.id) == ([ben, ann], [], True)
    assert (stored(rig, old.id)["status"], stored(rig, old.id)["moves"]) == ("abandoned", [1, 2])


def test_challenging_in_mid_match_holds_it_and_offers_to_continue(rig):
    room, ann, ben = start_match(rig, "postal", capacity=5)
    table = rig.run(rig.hub.lobbies["postal"].invitations.challenge(ann, ben))
    assert (table.id, ben.listener.kinds()) == (room.id, ["Ended", "Invited"])


def test_a_match_resumes_when_all_who_were_left_in_it_are_back(start_hub):
    rig = start_hub(games=GAMES)
    room, _, ben, _ = start_match(rig, names=("ann", "ben", "cat"))
    play(rig, room, 1)
    rig.run(room.resign(ben))
    rig.crash()
    rig = start_hub(games=GAMES)
    invitations = rig.hub.lobbies["race"].invitations
    ann = rig.enter("race", "ann")
    rig.run(invitations.resume(ann, room.id))
    impostor = rig.enter("race", "cat", kind=Kind.GUEST, unique=False)
    for stranger in (rig.enter("race", "ben"), impostor):
        with refused(Reason.NOT_PLAYING):
            rig.run(invitations.resume(stranger, room.id))
    cat = rig.enter("race", "cat", unique=False)
    rig.run(invitations.resume(cat, room.id))
    play(rig, cat.rooms[0], 2, 2)
    assert stored(rig, room.id)["movers"] == [0, 2, 0]


def test_resuming_from_a_second_login_frees_the_first(rig, held):
    invitations, old, ann, ben = held
    rig.run(invitations.resume(ann, old.id))
    rig.run(invitations.resume(rig.enter("postal", "ben", unique=False), old.id))
    assert (ben.tables, stored(rig, old.id)["status"]) == ((), "playing")
