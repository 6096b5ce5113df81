"""Clocks, claims and tournaments, as an IRC player has them."""

import pytest

from gamehub.store import history
from gamehub.store.records import Status
from tests.games.thud.protocol.outside import says, welcome
from tests.games.thud.protocol.users import User, unpacked
from tests.tournaments.scenes import Venue

DAY = 24 * 3600
FIVE_THREE = b"with 5 minutes each, and 3 seconds more after each move"


def stored(rig, number=1):
    return rig.read(history.load, number)[0]


def verbs(lines):
    return b" ".join(line.split()[0] for line in lines)


@pytest.mark.parametrize(
    ("wish", "terms"),
    [
        (b"oak 5+3", FIVE_THREE),
        (b"5+3", FIVE_THREE),
        (b"oak 2S/MOVE casual", b"with 2 seconds for each move, unrated"),
        (b"oak default CASUAL", b"unrated"),
    ],
)
def test_the_terms_are_told_with_the_challenge_and_at_the_start(ann, bob, wish, terms):
    assert ann.ask(b"CHALLENGE Bob D " + wish) == [b"CHALLENGING Bob 1"]
    assert bob.heard()[1:] == [b"MESSAGE Match 1 would be played %b." % terms]
    told = [b"MESSAGE Match 1 is played %b." % terms]
    assert bob.ask(b"ACCEPTCHALLENGE 1 Ann T ash")[1:] == ann.heard()[1:] == told


@pytest.mark.parametrize(("wish", "clock"), [(b"", "5+3"), (b"? oak none", "none")])
def test_with_no_choice_the_clock_is_the_hub_s(start_hub, wish, clock):
    rig = start_hub("ircd", "thud", clocks={"thud": "5+3"})
    ann, bob = (User(rig, nick).join().register() for nick in (b"Ann", b"Bob"))
    ann.say(b"CHALLENGE Bob " + wish)
    bob.say(b"ACCEPTCHALLENGE 1 Ann")
    assert str(stored(rig).clock) == clock


def test_a_bad_clock_is_explained(ann, bob):
    why, cancellation = ann.ask(b"CHALLENGE Bob D oak 5min")
    assert why.startswith(b"MESSAGE A clock is written as 5+3")
    assert (cancellation, bob.heard()) == (b"CANCELCHALLENGE Bob", [])


def test_a_held_match_keeps_its_clocks_and_running_out_ends_both_halves(rig, ann, bob):
    ann.say(b"CHALLENGE Bob D oak 1+0")
    bob.say(b"ACCEPTCHALLENGE 1 Ann")
    rig.advance(10.25)
    ann.say(b"MOVE 1 D 6 1 6 5")
    assert ann.ask(b"BOARD 1")[3].endswith(b" Time left: Ann 50.0 s, Bob 60.0 s.")
    ann.say(b"POSTPONE 1")
    rig.advance(1000)
    ann.say(b"CHALLENGE Bob")
    assert bob.ask(b"ACCEPTCONTINUE 1 Ann")[-2] == (
        b"MESSAGE Match 1 is played with 1 minute each. Time left: Ann 50.0 s, Bob 60.0 s."
    )
    rig.advance(61)
    assert bob.heard() == [
        b"GAMEOVER 1",
        b"MESSAGE Half time in match 1: Ann 0, Bob 0.",
        b"GAMEINFO 1 Ann D D 0 0 oak",
        b"GAMEOVER 1",
        b"MESSAGE Match 1 is over: Ann 0, Bob 0. Bob has run out of time, so Ann wins.",
    ]
    assert list(unpacked(bob.ask(b"REQUESTREPLAY 1")[1:])) == [6, 1, 6, 5, 0, 0, 0, 1, 0, 0, 0, 2]


@pytest.mark.parametrize("half", [1, 2])
def test_a_stopped_match_ends_each_half_once(playing, rig, ann, bob, half):
    if half == 2:
        ann.say(b"RESIGN 1")
        bob.say(b"ACCEPTRESIGN 1")
        ann.heard()
    rig.run(rig.hub.rooms.get(1).interrupt())
    heard = ann.heard()
    assert heard.count(b"GAMEOVER 1") == 3 - half
    assert heard[-1] == b"MESSAGE The server has broken match 1 off."
    assert list(unpacked(ann.ask(b"REQUESTREPLAY 1")[1:])) == [0, 0, 0, 1, 0, 0, 0, 2]


@pytest.fixture
def behind(playing, ann, bob):
    """Ann has lost a Dwarf, and is to move."""
    ann.say(b"MOVE 1 D 6 1 6 5")
    bob.say(b"MOVE 1 T 7 7 7 6")
    ann.heard(), bob.heard()


@pytest.mark.parametrize("dodge", [b"HELP", b"POSTPONE 1"])
def test_a_match_can_be_claimed_from_one_who_is_silent_or_away(behind, rig, ann, bob, dodge):
    ann.ask(dodge)
    assert bob.ask(b"CLAIM 1")[-1].startswith(b"MESSAGE You can claim that match in ")
    rig.advance(rig.hub.config.clocks.claim_days * DAY + 1)
    assert verbs(ann.ask(b"CLAIM 1")) == b"MESSAGE"
    for heard in (bob.ask(b"CLAIM 1"), ann.heard()):
        assert verbs(heard) == b"GAMEOVER MESSAGE GAMEINFO GAMEOVER MESSAGE"
        assert heard[-1].endswith(b"Ann has run out of time, so Bob wins.")
    assert (stored(rig).result.outcome.winner, stored(rig).rated) == (1, True)
    assert bob.ask(b"CLAIM 1") == [b"MESSAGE You have no unfinished match 1."]


def test_claim_is_in_the_help_and_alone_lists_what_is_on_hold(behind, rig, join, ann, bob):
    assert any(b"CLAIM <id>" in line for line in ann.ask(b"HELP"))
    assert bob.ask(b"CLAIM") == [b"MESSAGE You have no match on hold."]
    assert ann.ask(b"POSTPONE 1", b"CLAIM") == [
        b"MESSAGE Match 1 with Bob is on hold. It waits for you: CHALLENGE continues it."
    ]
    rig.advance(rig.hub.config.clocks.claim_days * DAY - 7000)
    assert bob.ask(b"CLAIM")[-1].endswith(b"with Ann is on hold. You can claim it in 2 h.")
    assert join(b"Eve").register().ask(b"CLAIM 1") == [b"MESSAGE You have no unfinished match 1."]


def test_starting_anew_loses_the_old_match_for_one_who_is_behind(behind, rig, ann, bob):
    bob.say(b"POSTPONE 1", b"CHALLENGE Ann")
    assert ann.ask(b"ACCEPTCHALLENGE 1 Bob D oak")[-2:] == [
        b"PLAY 2 Bob D oak",
        b"MESSAGE Match 1 is over: Ann 0, Bob 1. Ann has given up, so Bob wins.",
    ]
    assert (stored(rig).result.outcome.winner, stored(rig).rated) == (1, True)


def test_starting_anew_abandons_it_for_one_who_is_ahead(behind, rig, ann, bob):
    ann.say(b"POSTPONE 1", b"CHALLENGE Bob")
    assert bob.ask(b"ACCEPTCHALLENGE 1 Ann D oak")[-1] == b"PLAY 2 Ann D oak"
    assert stored(rig).status is Status.ABANDONED


def test_entrants_who_are_logged_in_are_paired(start_hub):
    rig = start_hub("ircd", "thud", "tournaments")
    ann, bob = (User(rig, nick).join().register() for nick in (b"Ann", b"Bob"))
    assert ann.ask(b"READY") == [b"MESSAGE No running tournament has a place for you."]
    Venue(rig).start("round-robin", "Ann Bob", "thud")
    rig.advance(3)
    play, note = ann.heard()
    number = play.split()[1]
    assert note == b"MESSAGE Match %b is part of tournament 1: to leave is to lose." % number
    assert verbs(ann.ask(b"POSTPONE " + number)) == b"MESSAGE"
    bob.client.disconnect()
    assert ann.heard()[-1].endswith(b"Bob has left, so Ann wins.")
    assert verbs(ann.ask(b"READY", b"REJECTCHALLENGE Bob 1")) == b"MESSAGE MESSAGE CANCELCHALLENGE"
    User(rig, b"Bob").join().identify()
    rig.advance(3)
    assert verbs(ann.heard()) == b"PLAY MESSAGE"


def test_nobody_loses_a_tournament_s_match_by_gameserv_s_going(start_hub):
    rig = start_hub("thud", "tournaments", thud={"server": "tcp:127.0.0.1:1", "send_rate": 0})
    server = welcome(rig, b"Bot1001 Bot1002")
    server.send(says(b"Bot1001", b"IDENTIFY") + says(b"Bot1002", b"IDENTIFY"))
    Venue(rig).start("round-robin", "Bot1001 Bot1002", "thud")
    rig.advance(3)
    (room,) = rig.hub.lobbies["thud"].players.named("Bot1001").rooms
    server.disconnect()
    assert stored(rig, room.id).status is Status.HELD


def start_timed(ann, bob):
    ann.say(b"CHALLENGE Bob D oak 2s/move")
    bob.say(b"ACCEPTCHALLENGE 1 Ann")
    ann.heard(), bob.heard()


@pytest.mark.parametrize("in_turn", [True, False])
def test_a_seat_has_three_offers_in_a_position(ann, bob, in_turn):
    start_timed(ann, bob)
    pest, other = (ann, bob) if in_turn else (bob, ann)
    for _ in range(3):
        pest.say(b"RESIGN 1")
        other.say(b"REJECTRESIGN 1")
    pest.heard(), other.heard()
    assert pest.ask(b"RESIGN 1") == [
        b"MESSAGE You have made 3 offers in this position; a move must follow.",
        b"REJECTEDRESIGN 1",
    ]
    assert other.heard() == []
    ann.say(b"MOVE 1 D 6 1 6 2")
    other.heard()
    pest.say(b"RESIGN 1")
    assert other.heard() == [b"RESIGNING 1"]


def test_halves_in_which_nothing_is_taken_end(rig, ann, bob):
    start_timed(ann, bob)
    shuffle = [b"D 6 1 6 2", b"T 7 7 7 6", b"D 6 2 6 1", b"T 7 6 7 7"]
    for dwarfs, trolls in (ann, bob), (bob, ann):
        for number in range(300):
            assert stored(rig).result is None
            dwarfs.heard(), trolls.heard()
            (trolls if number % 2 else dwarfs).say(b"MOVE 1 " + shuffle[number % 4])
        assert verbs(dwarfs.heard()).startswith(b"MOVE GAMEOVER MESSAGE MESSAGE")
        assert verbs(trolls.heard()).startswith(b"GAMEOVER MESSAGE MESSAGE")
    assert stored(rig).result.outcome.ranks == (0, 0)
