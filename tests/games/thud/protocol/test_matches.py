import pytest

from gamehub.games.thud import Move
from gamehub.hub.room import Room
from tests.games.thud.protocol.users import TO_THE_LAST_DWARF, User, scored, unpacked

pytestmark = pytest.mark.usefixtures("playing")

HALF_TIME = (
    b"MESSAGE Half time in match 1: Ann %d, Bob %d. Bob now plays the Dwarfs, and moves first."
)
NOT_PLAYING = b"You are not playing match %d. To continue one that is on hold, send CHALLENGE."


def resume(challenger, opponent):
    """Continue match 1, and return the replay that both were sent."""
    assert challenger.ask(b"CHALLENGE %b" % opponent.nick) == [b"CONTINUING %b 1" % opponent.nick]
    opponent.heard()
    _, *data = opponent.ask(b"ACCEPTCONTINUE 1 %b oak" % challenger.nick)
    assert challenger.heard()[1:] == data
    return unpacked(data)


def test_a_move_goes_to_the_opponent_alone_with_the_movers_score(ann, bob):
    assert ann.ask(b"MOVE 1 D 6 1 6 5") == []
    assert bob.client.read() == b":GameServ!gamehub@hidden PRIVMSG Bob :MOVE 1 D 0 6 1 6 5\r\n"
    assert bob.ask(b"move 1 t 7 7 7 6") == []
    assert ann.heard() == [b"MOVE 1 T 1 7 7 7 6"]


@pytest.mark.parametrize(
    ("move", "answer"),
    [
        (b"MOVE 1 T 7 7 7 6", b"MOVEREJECTED 1 You play the Dwarfs in this half."),
        (b"MOVE 1 D 7 7 7 6", b"MOVEREJECTED 1 There is no Dwarf on 7,7."),
        (b"MOVE 1 D 6 1 6 -1", b"MOVEREJECTED 1 That cell is off the board."),
        (b"MOVE 1 D 7 1 7 7", b"MOVEREJECTED 1 A Dwarf goes straight"),
        (b"MOVE 1 D 6 1 6", b"MOVEREJECTED 1 Usage: MOVE <id> T/D <x1> <y1> <x2> <y2>"),
        (b"MOVE 1 D 6 1 6 \xb2", b"MOVEREJECTED 1 Usage"),
        (b"MOVE 2 D 6 1 6 5", b"MOVEREJECTED 2 " + NOT_PLAYING % 2),
        (b"MOVE one D 6 1 6 5", b"MESSAGE Usage"),
        (b"ACCEPTRESIGN 1", b"MESSAGE Nobody has offered to end the half."),
        (b"REJECTRESIGN 1", b"MESSAGE Nobody has offered to end the half."),
        (b"RESIGN 2", b"HOLDGAME 2"),
        (b"POSTPONE 2", b"MESSAGE " + NOT_PLAYING % 2),
    ],
)
def test_a_refusal_changes_nothing(ann, bob, move, answer):
    (heard,) = ann.ask(move, b"MOVE 1 D 6 1 6 2")
    assert heard.startswith(answer)
    assert bob.heard() == [b"MOVE 1 D 0 6 1 6 2"]


def test_only_the_player_whose_turn_it_is_can_move(join, ann, bob):
    assert bob.ask(b"MOVE 1 T 7 7 7 6") == [b"MOVEREJECTED 1 It is not your turn."]
    eve = join(b"Eve").register()
    assert eve.ask(b"MOVE 1 D 6 1 6 5", b"RESIGN 1") == [
        b"MOVEREJECTED 1 " + NOT_PLAYING % 1,
        b"HOLDGAME 1",
    ]
    assert ann.heard() == bob.heard() == []


def test_both_halves_end_by_agreement(ann, bob):
    ann.say(b"MOVE 1 D 6 1 6 5")
    bob.ask(b"MOVE 1 T 7 7 7 6", b"RESIGN 1")
    assert ann.heard()[1:] == [b"RESIGNING 1"]
    assert ann.ask(b"ACCEPTRESIGN 1") == [HALF_TIME % (0, 1), b"GAMEINFO 1 Bob T D 0 0 oak"]
    assert bob.heard() == [b"ACCEPTEDRESIGN 1", HALF_TIME % (0, 1), b"GAMEINFO 1 Ann D D 0 0 oak"]
    bob.say(b"MOVE 1 D 6 1 6 2")
    assert ann.ask(b"RESIGN 1") == [b"MOVE 1 D 0 6 1 6 2"]
    summary = b"MESSAGE Match 1 is over: Ann 0, Bob 1. Bob wins."
    assert bob.ask(b"ACCEPTRESIGN 1") == [b"RESIGNING 1", summary]
    assert ann.heard() == [b"ACCEPTEDRESIGN 1", summary]
    assert list(unpacked(ann.ask(b"REQUESTREPLAY 1 DATA")[1:])) == [
        *(6, 1, 6, 5, 7, 7, 7, 6, 0, 0, 0, 1),
        *(6, 1, 6, 2, 0, 0, 0, 2),
    ]
    assert ann.ask(b"REQUESTPLAYERINFO bob", b"RESIGN 1", b"CHALLENGE Bob") == [
        b"PLAYERINFO Bob - 1605 online, registered, won 1, drew 0, lost 0",
        b"HOLDGAME 1",
        b"CHALLENGING Bob 2",
    ]


def test_both_halves_end_at_32(ann, bob):
    endings = []
    for players in ({b"D": ann, b"T": bob}, {b"D": bob, b"T": ann}):
        for side, cells, score in scored(TO_THE_LAST_DWARF):
            ending = players[side].ask(b"MOVE 1 %b %b" % (side, cells))
            relayed, *rest = players[b"T" if side == b"D" else b"D"].heard()
            assert relayed == b"MOVE 1 %b %d %b" % (side, score, cells)
            endings += filter(None, [ending, rest])
    over = [b"GAMEOVER 1", b"MESSAGE Match 1 is over: Ann 52, Bob 52. It is a draw."]
    assert endings == [
        [b"GAMEOVER 1", HALF_TIME % (20, 32), b"GAMEINFO 1 Ann D D 0 0 oak"],
        [b"GAMEOVER 1", HALF_TIME % (20, 32), b"GAMEINFO 1 Bob T D 0 0 oak"],
        over,
        over,
    ]


def test_an_offer_binds_its_proposer_until_it_is_rejected(ann, bob):
    waiting = b"An offer to end the half is waiting for its answer."
    assert ann.ask(b"RESIGN 1", b"MOVE 1 D 6 1 6 5", b"ACCEPTRESIGN 1", b"RESIGN 1") == [
        b"MOVEREJECTED 1 " + waiting,
        b"MESSAGE " + waiting,
        b"MESSAGE " + waiting,
    ]
    assert bob.ask(b"REJECTRESIGN 1") == [b"RESIGNING 1"]
    assert ann.ask(b"MOVE 1 D 6 1 6 5") == [b"REJECTEDRESIGN 1"]


def test_a_move_refuses_an_offer(ann, bob):
    bob.say(b"RESIGN 1")
    assert ann.ask(b"MOVE 1 D 6 1 6 5") == [b"RESIGNING 1"]
    assert bob.heard() == [b"REJECTEDRESIGN 1", b"MOVE 1 D 0 6 1 6 5"]


def test_an_offer_lapses_when_the_match_is_continued(ann, bob):
    ann.say(b"RESIGN 1")
    bob.say(b"POSTPONE 1", b"CHALLENGE Ann")
    ann.heard()
    assert ann.ask(b"ACCEPTCONTINUE 1 Bob")[-1] == b"REJECTEDRESIGN 1"
    assert ann.ask(b"MOVE 1 D 6 1 6 5") == []


@pytest.mark.parametrize(
    "going",
    [
        b"PRIVMSG GameServ :POSTPONE 1",
        b"PRIVMSG GameServ :suspendgame 1",
        b"PART #Thudgame",
        b"NICK Anna",
        b"QUIT",
    ],
)
def test_a_last_move_counts_and_then_the_match_is_held(ann, bob, going):
    ann.client.send(b"PRIVMSG GameServ :MOVE 1 D 6 1 6 5\r\n%b\r\n" % going)
    assert ann.heard() == []
    assert bob.ask(b"MOVE 1 T 7 7 7 6", b"RESIGN 1") == [
        b"MOVE 1 D 0 6 1 6 5",
        b"HOLDGAME 1",
        b"MOVEREJECTED 1 " + NOT_PLAYING % 1,
        b"HOLDGAME 1",
    ]


def test_a_held_match_continues_in_its_second_half(join, ann, bob):
    ann.say(b"RESIGN 1")
    bob.say(b"ACCEPTRESIGN 1", b"MOVE 1 D 6 1 6 5")
    ann.client.disconnect()
    ann = join(b"Ann").identify()
    bob.heard()
    assert ann.ask(b"CHALLENGE Bob D pine") == [b"CONTINUING Bob 1"]
    assert bob.heard() == [b"CONTINUEFROM 1 Ann T oak"]
    accepted, *data = bob.ask(b"ACCEPTCONTINUE 1 Ann oak")
    assert accepted == b"ACCEPTEDCONTINUE 1 Ann D oak"
    assert ann.heard() == [b"ACCEPTEDCONTINUE 1 Bob T oak", *data]
    assert data[0].startswith(b"DATA 1 REPLAY 1 1 QlpoO")
    assert list(unpacked(data)) == [0, 0, 0, 1, 6, 1, 6, 5]
    assert ann.ask(b"MOVE 1 T 7 7 7 6") == []


def test_a_move_does_not_overtake_the_replay(rig, ann, bob):
    bob.say(b"POSTPONE 1")
    ann.ask(b"CHALLENGE Bob")
    builders = rig.hub.getServiceNamed("builders")
    builders.held = True
    bob.ask(b"ACCEPTCONTINUE 1 Ann")
    ann.say(b"MOVE 1 D 6 1 6 5")
    builders.held = False
    builders.work()
    rig.settle()
    assert [line[:4] for line in bob.heard()] == [b"DATA", b"MOVE"]


def test_nothing_is_told_before_it_is_stored(rig, ann, bob):
    rig.hold_writes()
    assert ann.ask(b"MOVE 1 D 6 1 6 5", b"REQUESTGAMEINFO 1") == bob.heard() == []
    assert bob.ask(b"MOVE 1 T 7 7 7 6") == []
    rig.release_writes()
    assert bob.heard() == [b"MOVE 1 D 0 6 1 6 5"]
    assert sorted(line[:8] for line in ann.heard()) == [b"GAMEINFO", b"MOVE 1 T"]


def test_a_move_waits_for_the_store(rig, ann, bob):
    rig.break_store()
    assert ann.ask(b"MOVE 1 D 6 1 6 2") == bob.heard() == []
    rig.outage()
    assert (ann.heard(), bob.heard()) == ([], [b"MOVE 1 D 0 6 1 6 2"])


def test_a_long_outage_holds_the_match(rig, ann, bob):
    rig.break_store()
    ann.say(b"MOVE 1 D 6 1 6 2")
    rig.outage(31)
    assert ann.heard()[0] == bob.heard()[0] == b"HOLDGAME 1"
    assert ann.ask(b"CHALLENGE Bob") == [b"CONTINUING Bob 1"]


def test_a_fault_of_the_servers_is_not_taken_for_acceptance(ann, log, monkeypatch):
    monkeypatch.setattr(Room, "play", None)
    assert ann.ask(b"MOVE 1 D 6 1 6 5") == [b"MOVEREJECTED 1 The server has failed."]
    assert len(log.flush()) == 1


def test_there_is_no_time_limit(rig, ann, bob):
    rig.advance(7 * 24 * 3600)
    assert ann.ask(b"MOVE 1 D 6 1 6 5") == []
    assert bob.heard() == [b"MOVE 1 D 0 6 1 6 5"]


@pytest.mark.parametrize("end", ["stop", "crash"])
def test_a_match_outlives_the_hub(rig, start_hub, ann, bob, end):
    ann.say(b"MOVE 1 D 6 1 6 5")
    getattr(rig, end)()
    assert ann.heard() == ([b"HOLDGAME 1"] if end == "stop" else [])
    again = start_hub("ircd", "thud")
    ann, bob = (User(again, nick).join().identify() for nick in (b"Ann", b"Bob"))
    assert list(resume(bob, ann)) == [6, 1, 6, 5]


def test_an_opponent_on_another_protocol_can_give_the_match_up(rig, ann):
    zoe = rig.enter("thud", "Zo\xeb Lee")
    lobby = rig.hub.lobbies["thud"]
    rig.run(lobby.invitations.challenge(zoe, lobby.players.named("Ann")))
    assert ann.ask(b"ACCEPTCHALLENGE 2 Zo^^Lee") == [
        b"CHALLENGEFROM 2 Zo^^Lee D default",
        b"PLAY 2 Zo^^Lee T default",
    ]
    rig.run(zoe.rooms[0].play(zoe, Move(6, 1, 6, 5)))
    rig.run(zoe.rooms[0].resign(zoe))
    assert ann.heard() == [
        b"MOVE 2 D 0 6 1 6 5",
        b"GAMEOVER 2",
        b"MESSAGE Half time in match 2: Zo^^Lee 0, Ann 0.",
        b"GAMEINFO 2 Zo^^Lee D D 0 0 default",
        b"GAMEOVER 2",
        b"MESSAGE Match 2 is over: Zo^^Lee 0, Ann 0. Zo^^Lee has given up, so Ann wins.",
    ]


def test_leaving_cleans_up(rig, join, ann, bob):
    join(b"Eve").register().say(b"CHALLENGE Ann", b"GUESTME")
    for connection in list(rig.hub.getServiceNamed("ircd").factory.connections):
        connection.transport.lose()
    rig.settle()
    lobby, link = rig.hub.lobbies["thud"], rig.hub.getServiceNamed("thud").link
    assert (len(lobby.players), list(lobby.tables), len(rig.hub.rooms)) == (0, [], 0)
    assert (link.users, link.members, rig.timers) == ({}, set(), [])
