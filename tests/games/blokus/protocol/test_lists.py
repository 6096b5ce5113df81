"""Registration, the lists, tables and chat; also with players who speak something else."""

import pytest

from gamehub.foundation.names import Kind
from gamehub.store import history

OK = b"JOINSTAT:\0"
SENT, UNREACHABLE = b"CHATSTAT:\0", b"CHATSTAT:\1"
MONOMINO = b'PIECE:1"03"\x01\x01\x80'


@pytest.fixture
def lobby(rig):
    return rig.hub.lobbies["blokus"]


def test_a_newcomer_gets_the_players_and_then_the_games(meet, greet):
    (a,) = meet(1)
    game = b'GAME:+1"1"4#1#5#20#3"\xff\0~1"1'
    assert a.ask(b'NEWGAME:"4#5#3"\xff\0~') == [game]
    b, listed = greet(), b'PLAYER:+1"26"hidden"3"\xfe\n"'
    assert b.ask(b'REG:3"\xfe\n"') == [b'YOUARE:1"2', b'PLAYER:+1"16"hidden"1"a', listed, game]
    assert a.hear() == [listed]
    a.client.disconnect()
    assert b.hear() == [b'GAME:-1"1', b'PLAYER:-1"1']


@pytest.mark.parametrize("sections", [{"blokus": {"show_addresses": True}}])
def test_the_operator_may_show_addresses(greet):
    assert greet("192.0.2.7").ask(b'REG:"')[1] == b'PLAYER:+1"19"192.0.2.7""'


@pytest.mark.parametrize(
    ("name", "shown", "rated"),
    [
        (b"bob", b"bob", True),
        (b"x" * 64, b"x" * 64, True),
        (b"a", b"a", False),
        (b"", b"", False),
        (b"D.e.e\0", b"D.e.e\0 (guest)", False),
        (b"househard", b"househard (guest)", False),
        (b"dee" + b"." * 61, b"dee" + b"." * 53 + b" (guest)", False),
    ],
)
def test_names_are_labels_but_an_owned_one_is_marked(rig, meet, greet, name, shown, rated):
    rig.run(rig.hub.accounts.register("Dee", "secret"))
    (a,), b = meet(1), greet()

    def string(octets):
        return b'%d"%b' % (len(octets), octets) if octets else b'"'

    b.say(b"REG:" + string(name))
    assert a.ask(b'NEWGAME:"2#1#"')[0] == b'PLAYER:+1"26"hidden"' + string(shown)
    b.say(b'JOIN:+o1"1')
    assert rig.read(history.search)[0].rated == rated


def test_joining_and_withdrawing(meet):
    a, b, c = meet(3)
    a.ask(b'NEWGAME:"3#2#"')
    b.hear(), c.hear()
    assert b.ask(b'JOIN:-1"1', b'JOIN:-1"2', b'JOIN:+o2"01', b'JOIN:+o"', b'JOIN:+c1"1"') == [
        b"JOINSTAT:\4",
        *[b"JOINSTAT:\2"] * 3,
        b"JOINSTAT:\3",
    ]
    both, alone = b'GAME:+1"1"3#2#2#4#"1"11"2', b'GAME:+1"1"3#1#2#4#"1"2'
    assert b.ask(b'JOIN:+o1"1', b'JOIN:+o1"1') == [OK, both, OK]
    assert a.ask(b'JOIN:-1"1') == [both, OK, alone]
    assert b.ask(b'JOIN:-1"1', b'JOIN:+o1"1') == [alone, OK, b'GAME:-1"1', b"JOINSTAT:\2"]
    assert c.hear() == [both, alone, b'GAME:-1"1']


@pytest.mark.parametrize("password", [b'"', b'6"s\0cret'])
def test_a_closed_game(meet, log, password):
    a, b = meet(2)
    assert a.ask(b'NEWGAME:2"x\x002#1#"' + password) == b.hear() == [b'GAME:+1"11"\x002#1#1#3#"1"1']
    assert b.ask(b'JOIN:+o1"1', b'JOIN:+c1"11"x') == [b"JOINSTAT:\3"] * 2
    assert b.ask(b'JOIN:+c1"1' + password)[:2] == [OK, b'BEGIN:2#1#3#1#1"11"2']
    assert "\0cret" not in log.text()


def test_a_start_takes_its_players_from_their_other_games(meet):
    a, b, c = meet(3)
    a.say(b'NEWGAME:"2#1#"', b'NEWGAME:"4#1#"')
    b.say(b'NEWGAME:"4#1#"')
    c.say(b'JOIN:+o1"2')
    a.hear(), b.hear(), c.hear()
    assert b.ask(b'JOIN:+o1"1') == [OK, b'BEGIN:2#1#3#1#1"11"2', MONOMINO, b"TURN:-#"]
    assert a.hear() == [b'BEGIN:2#1#3##1"11"2', MONOMINO, b"TURN:+#"]
    assert c.hear() == [
        b'GAME:+1"2"4#1#1#3#"1"3',
        b'GAME:-1"3',
        b'GAME:-1"1',
        b'PLAYER:-1"1',
        b'PLAYER:-1"2',
    ]
    c.say(b'NEWGAME:"2#1#"')
    assert a.hear() == []


def test_a_match_for_one_is_never_listed(meet):
    a, b = meet(2)
    a.say(b'NEWGAME:"1#1#"', *(b'PLAY:1"0"' + at for at in (b"##", b"#2#", b"2#2#", b"2##")))
    assert (a.hear()[-1], b.hear()) == (b"TURN:DONE", [b'PLAYER:-1"1'])


@pytest.mark.parametrize("numbers", [b"#5#", b"5#5#", b"2##", b"2#9#"])
def test_a_game_out_of_range_is_no_error_and_no_game(meet, numbers):
    assert meet(1)[0].ask(b'NEWGAME:"%b"' % numbers, b"PING:") == [b"PONG:"]


def test_sixteen_games_with_their_names_cut(meet):
    games = meet(1)[0].ask(*[b'NEWGAME:"2#1#300"' + b"x" * 300] * 17)
    assert (len(games), games[0]) == (16, b'GAME:+1"1"2#1#1#3#256"' + b"x" * 256 + b'1"1')


def test_the_lists_stay_right_while_a_start_is_being_stored(rig, meet, greet):
    a, b, c = meet(3)
    a.say(b'NEWGAME:"2#1#"')
    a.hear(), b.hear(), c.hear()
    rig.hold_writes()
    assert (b.ask(b'JOIN:+o1"1'), c.ask(b'JOIN:+o1"1')) == ([OK], [b"JOINSTAT:\2"])
    d = greet()
    assert d.ask(b'REG:"')[-1] == b'GAME:+1"1"2#1#1#3#"1"1'
    assert a.ask(b'JOIN:-1"1') == []
    rig.release_writes()
    assert a.hear() == [b'BEGIN:2#1#3##1"11"2', MONOMINO, b"TURN:+#", b"JOINSTAT:\1"]
    assert d.hear() == [b'GAME:-1"1', b'PLAYER:-1"1', b'PLAYER:-1"2']


def test_after_a_failed_start_everybody_is_still_meeting(rig, meet):
    a, b = meet(2)
    a.ask(b'NEWGAME:"2#1#"', b'NEWGAME:"3#1#"')
    b.hear()
    rig.break_store()
    assert b.ask(b'JOIN:+o1"1') == [OK, b'GAME:-1"2', b'GAME:-1"1']
    assert a.hear() == [b'GAME:-1"2', b'GAME:-1"1']
    rig.heal_store()


def test_chat_in_the_lobby(meet):
    a, b, c = meet(3)
    public, private = b'MSG:1"1\x003"\xff\n\0', b'MSG:1"1\x01"'
    assert a.ask(b'CHAT:"3"\xff\n\0') == [SENT, public]
    assert a.ask(b'CHAT:1"2"', b'CHAT:1"9"', b'CHAT:1"1"') == [SENT, UNREACHABLE, SENT, private]
    assert (b.hear(), c.hear()) == ([public, private], [public])


def test_chat_does_not_cross_between_matches_and_the_lobby(begin, greet):
    (a, b), solo, idle = begin(2, 1), greet(), greet()
    solo.ask(b'REG:"', b'NEWGAME:"1#1#"')
    idle.ask(b'REG:"')
    public, private = b'MSG:1"1\x002"hi', b'MSG:1"1\x012"hi'
    assert a.ask(b'CHAT:"2"hi', b'CHAT:1"22"hi') == [SENT, public, SENT]
    assert a.ask(b'CHAT:1"3"', b'CHAT:1"4"') == [UNREACHABLE] * 2
    assert idle.ask(b'CHAT:1"1"', b'CHAT:""') == [UNREACHABLE, SENT, b'MSG:1"4\0"']
    assert (a.hear(), b.hear(), solo.hear()) == ([], [public, private], [])


def test_the_longest_chat_is_cut_to_fit(meet):
    a, b = meet(2)
    a.say(b'CHAT:"65524"' + b"x" * 65524)
    assert b.hear() == a.hear()[1:] == [b'MSG:1"1\x0065522"' + b"x" * 65522]


def test_the_rate_of_chat(rig, meet):
    a, b = meet(2)
    assert a.ask(*[b'CHAT:1"2"'] * 21) == [SENT] * 20 + [UNREACHABLE]
    rig.advance(1)
    assert a.ask(*[b'CHAT:1"2"'] * 6) == [SENT] * 5 + [UNREACHABLE]
    assert len(b.hear()) == 25


def test_a_browser_opens_a_game_plays_and_comes_back(rig, lobby, meet):
    a, b = meet(2)
    web = rig.enter("blokus", "Zoë")
    listed = b'PLAYER:+1"36"hidden"4"Zo\xc3\xab'
    rig.run(lobby.tables.open(web, {"size": 1}, title="é"))
    lobby.chat.to_lobby(web, "é")
    assert a.hear() == [listed, b'GAME:+1"1"2#1#1#3#2"\xc3\xa91"3', b'MSG:1"3\x002"\xc3\xa9']
    assert a.ask(b'JOIN:+o1"1')[1] == b'BEGIN:2#1#3#1#1"31"1'
    (room,) = web.rooms
    rig.run(room.play(web, room.game.decode_move([0, 7, 0, 0])))
    assert a.hear() == [b'PLAYED:#1"03"\0\1\2##', b"TURN:+1#"]
    b.hear()
    lobby.chat.to_lobby(web, "from a match")
    rig.run(room.resign(web))
    assert a.ask(b'PLAY:1"0"#2#', b'PLAY:1"0"2##')[-1] == b"TURN:DONE1#2#"
    assert b.hear() == [listed]


def test_a_house_bot_is_listed_once_for_each_seat_while_it_sits(rig, lobby, meet):
    bot = rig.enter("blokus", "Bot", kind=Kind.BOT, capacity=9)
    a, b = meet(2)
    first, second = (b'PLAYER:+5"1.1.%d6"hidden"3"Bot' % seat for seat in (1, 2))
    a.ask(b'NEWGAME:"3#1#"')
    table = lobby.tables.get(1)
    rig.run(lobby.tables.join(bot, table))
    assert a.hear() == [first, b'GAME:+1"1"3#2#1#3#"1"25"1.1.1']
    rig.run(lobby.tables.join(bot, table))
    assert a.hear()[:2] == [second, b'BEGIN:3#1#3##1"25"1.1.15"1.1.2']
    assert b.hear()[3:] == [b'GAME:-1"1', b'PLAYER:-1"2', b'PLAYER:-5"1.1.1']
    b.say(b'NEWGAME:"3#1#"')
    rig.run(lobby.tables.join(bot, lobby.tables.get(2)))
    assert b.ask(b'JOIN:-1"2')[-2:] == [b'GAME:-1"2', b'PLAYER:-5"1.2.1']
