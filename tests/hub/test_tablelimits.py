import pytest

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Kind
from gamehub.hub.events import Invited
from tests.harness import Inbox
from tests.hub.race import GAMES
from tests.hub.scenes import play, refused, start_match


def outcomes(rig, attempts):
    """Run each of the coroutines, and return the reasons for which they were refused."""
    reasons = []
    for attempt in attempts:
        try:
            rig.run(attempt)
        except Refused as refusal:
            reasons.append(refusal.reason)
    return reasons


def test_a_guesser_gets_five_tries_a_minute_and_locks_nobody_else_out(rig, lobby):
    ann, ben, pest = (rig.enter("race", name, address="192.0.2.1") for name in ("a", "b", "p"))
    table = rig.run(lobby.tables.open(ann, {"seats": 3}, password=b"50"))
    tries = (lobby.tables.join(pest, table, b"%d" % number) for number in range(51))
    assert outcomes(rig, tries) == [Reason.BAD_PASSWORD] * 5 + [Reason.RATE_LIMITED] * 46
    rig.run(lobby.tables.join(ben, table, b"50"))
    rig.advance(60)
    rig.run(lobby.tables.join(pest, table, b"50"))
    assert table.full


@pytest.mark.parametrize("address", ["192.0.2.1", "127.0.0.1"])
def test_new_names_do_not_give_endless_guesses(rig, lobby, address):
    table = rig.run(lobby.tables.open(rig.enter("race", "ann"), {}, password=b"secret"))
    pests = [rig.enter("race", f"pest{number}", address=address) for number in range(30)]
    reasons = outcomes(rig, (lobby.tables.join(pest, table, b"guess") for pest in pests))
    assert reasons.count(Reason.BAD_PASSWORD) == 15
    rig.run(lobby.tables.join(rig.enter("race", "ben", address="192.0.2.2"), table, b"secret"))


@pytest.mark.parametrize("how", ["withdraw", "decline", "reconnect", "replace"])
def test_invitations_that_come_to_nothing_are_slowed(rig, how):
    game = "postal" if how == "replace" else "race"
    lobby, ann, pest = rig.hub.lobbies[game], rig.enter(game, "ann"), rig.enter(game, "pest")

    async def pester():
        nonlocal pest
        table = await lobby.invitations.challenge(pest, ann)
        if how == "withdraw":
            lobby.tables.withdraw(pest, table)
        elif how == "decline":
            lobby.invitations.decline(ann, table)
        elif how == "reconnect":
            lobby.leave(pest)
            pest = lobby.enter(pest.identity, Inbox())

    assert set(outcomes(rig, (pester() for _ in range(30)))) == {Reason.RATE_LIMITED}
    assert sum(isinstance(each, Invited) for each in ann.listener) == 10 + (how == "replace")
    rig.run(lobby.invitations.challenge(rig.enter(game, "ben"), ann))
    rig.advance(6)
    rig.run(pester())


@pytest.mark.parametrize("ask", ["rematch", "resume"])
def test_rematches_and_resumptions_count_too(rig, ask):
    lobby = rig.hub.lobbies["postal"]
    room, ann, _ = start_match(rig, "postal")
    rig.run(room.resign(ann) if ask == "rematch" else room.hold(ann))

    async def pester():
        table = await getattr(lobby.invitations, ask)(ann, room if ask == "rematch" else room.id)
        lobby.tables.withdraw(ann, table)

    assert outcomes(rig, (pester() for _ in range(12))) == [Reason.RATE_LIMITED] * 2


def test_those_who_play_are_never_slowed_even_if_they_challenge_each_other(rig, lobby):
    ann, ben = rig.enter("race", "ann"), rig.enter("race", "ben")
    for _ in range(15):
        rig.run(lobby.invitations.challenge(ben, ann))
        rig.run(lobby.invitations.accept(ben, rig.run(lobby.invitations.challenge(ann, ben))))
        play(rig, ann.rooms[0], 2, 2, 1)
    assert rig.hub.rooms.recorder.moves == 45


@pytest.mark.parametrize(("how", "refusals"), [("open", 8), ("join", 8), ("queue", 0)])
def test_coming_and_going_is_slowed_but_the_plain_queue_is_not(rig, lobby, how, refusals):
    ann, pest = rig.enter("race", "ann"), rig.enter("race", "pest")
    table = rig.run(lobby.tables.open(ann, {"seats": 3}))

    async def come_and_go():
        await getattr(lobby.tables, how)(pest, {"open": {}, "join": table, "queue": ""}[how])
        lobby.tables.withdraw(pest, pest.tables[0])

    assert outcomes(rig, (come_and_go() for _ in range(40))) == [Reason.RATE_LIMITED] * refusals


def test_a_blocked_player_cannot_challenge_but_can_finish_a_held_match(rig):
    invitations = rig.hub.lobbies["postal"].invitations
    room, ann, ben = start_match(rig, "postal")
    rig.run(room.hold(ben))
    rig.run(rig.hub.moderation.block(ann.identity, "ben"))
    rig.run(invitations.accept(ann, rig.run(invitations.challenge(ben, ann))))
    (room,) = ann.rooms
    play(rig, room, 2, 2, 1)
    asks = [invitations.challenge(ben, ann), invitations.rematch(ben, room)]
    assert outcomes(rig, asks) == [Reason.UNREACHABLE] * 2


def test_where_accounts_are_required_nobody_else_sits_down_or_is_invited(start_hub):
    rig = start_hub(games=GAMES, accounts={"required": True})
    lobby, ben = rig.hub.lobbies["race"], rig.enter("race", "ben")
    ann = rig.enter("race", "ann", kind=Kind.KEY)
    with refused(Reason.FORBIDDEN):
        rig.run(lobby.tables.queue(ben))
    with refused(Reason.UNREACHABLE):
        rig.run(lobby.invitations.challenge(ann, ben))
