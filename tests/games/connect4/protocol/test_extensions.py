import pytest

from gamehub.foundation.names import Kind


@pytest.mark.parametrize(
    ("others", "line"),
    [
        (b"12", b"CHALLENGE REQUEST hans"),
        (b"12", b"CHALLENGE CONFIRM hans"),
        (b"12", b"CHALLENGE DENY hans"),
        (b"02", b"CHAT MESSAGE GLOBAL hello"),
        (b"02", b"CHAT USER hans"),
        (b"01", b"LEADERBOARD ALL"),
        (b"", b"LEADERBOARD USER hans"),
    ],
)
def test_an_extension_must_have_been_declared(join, others, line):
    hans = join(b"hans 012")
    assert join(b"bob " + others).ask(line + b"\n") == b"ERROR 020\n"
    assert hans.read() == b""


class TestChallenges:
    @pytest.fixture
    def challenge(self, join):
        bob, hans = join(b"bob 0"), join(b"hans 0")
        assert bob.ask(b"CHALLENGE REQUEST hans\n") == b""
        assert hans.read() == b"CHALLENGE REQUEST bob\n"
        return bob, hans

    def test_confirmed(self, challenge):
        bob, hans = challenge
        assert bob.ask(b"GAME READY\nCHALLENGE CONFIRM hans\n") == b"ERROR 111\n"
        assert hans.ask(b"CHALLENGE CONFIRM bob\n") == bob.read() == b"GAME START bob hans\n"
        hans.disconnect()
        assert bob.ask(b"GAME UNREADY\n") == b"ERROR 110\nGAME END PLAYER bob\nERROR 111\n"

    def test_denied(self, challenge):
        bob, hans = challenge
        assert hans.ask(b"CHALLENGE DENY bob\n") == b""
        assert bob.read() == b"CHALLENGE DENY hans\n"
        assert hans.ask(b"CHALLENGE CONFIRM bob\nCHALLENGE DENY bob\n") == b"ERROR 111\n" * 2

    def test_a_repeat_is_refused_and_the_first_stands(self, challenge):
        bob, hans = challenge
        assert bob.ask(b"CHALLENGE REQUEST hans\n") == b"ERROR 111\n"
        assert hans.ask(b"CHALLENGE CONFIRM bob\n") == b"GAME START bob hans\n"

    def test_the_target_leaves(self, challenge):
        bob, hans = challenge
        hans.send(b"DISCONNECT\n")
        assert bob.read() == b"CHALLENGE DENY hans\n"

    def test_the_challenger_leaves(self, challenge):
        bob, hans = challenge
        bob.disconnect()
        assert hans.ask(b"CHALLENGE CONFIRM bob\n") == b"ERROR 111\n"

    def test_the_target_starts_another_match(self, challenge, join):
        bob, hans = challenge
        hans.send(b"GAME READY\n")
        join(b"peter").send(b"GAME READY\n")
        assert bob.read() == b"CHALLENGE DENY hans\n"
        assert bob.ask(b"CHALLENGE REQUEST hans\n") == b"CHALLENGE DENY hans\n"
        assert hans.ask(b"CHALLENGE REQUEST bob\n") == b"GAME START hans peter\nERROR 111\n"

    @pytest.mark.parametrize("name", [b"nobody", b"plain", b"bob"])
    def test_unreachable(self, join, name):
        plain = join(b"plain 12")
        assert join(b"bob 0").ask(b"CHALLENGE REQUEST %b\n" % name) == b"ERROR 191\n"
        assert plain.read() == b""

    def test_too_many_are_refused(self, rig, join):
        bob = join(b"bob 0")
        guests = [rig.enter("connect4", f"guest{number}") for number in range(17)]
        requests = b"".join(b"CHALLENGE REQUEST guest%d\n" % number for number in range(17))
        assert bob.ask(requests) == b"ERROR 111\n"
        assert [len(guest.tables) for guest in guests] == [1] * 16 + [0]

    def test_a_start_that_cannot_be_stored_ends_the_wait(self, rig, challenge):
        bob, hans = challenge
        rig.break_store()
        assert hans.ask(b"CHALLENGE CONFIRM bob\n") == b"ERROR 000\n"
        assert bob.read() == b"ERROR 000\nCHALLENGE DENY hans\n"

    def test_from_a_browser_player_who_takes_the_second_seat(self, rig, join):
        hans, visitor = join(b"hans 0"), rig.enter("connect4", "visitor")
        lobby = rig.hub.lobbies["connect4"]
        rig.run(lobby.invitations.challenge(visitor, lobby.players.named("hans"), seat=1))
        assert hans.read() == b"CHALLENGE REQUEST visitor\n"
        assert hans.ask(b"CHALLENGE CONFIRM visitor\n") == b"GAME START hans visitor\n"


class TestChat:
    def test_global(self, join):
        bob, hans, plain = join(b"bob 1"), join(b"hans 1"), join(b"plain 02")
        assert bob.ask(b"CHAT  MESSAGE  GLOBAL  good  luck\r\n") == plain.read() == b""
        assert hans.read() == b"CHAT MESSAGE GLOBAL bob good  luck\n"

    def test_game(self, pair, join):
        (bob, hans), peter = pair, join(b"peter 1")
        assert bob.ask(b"CHAT MESSAGE GAME your turn soon\n") == peter.read() == b""
        assert hans.read() == b"CHAT MESSAGE GAME bob your turn soon\n"
        assert peter.ask(b"CHAT MESSAGE GAME hello\n") == b"ERROR 111\n"

    def test_private(self, join):
        bob, hans, peter, plain = map(join, [b"bob 1", b"hans 1", b"peter 1", b"plain"])
        assert bob.ask(b"CHAT MESSAGE PRIVATE hans a secret\n") == peter.read() == b""
        assert hans.read() == b"CHAT MESSAGE PRIVATE bob a secret\n"
        assert bob.ask(b"CHAT MESSAGE PRIVATE plain hi\n") == b"ERROR 191\n"
        assert bob.ask(b"CHAT MESSAGE PRIVATE nobody hi\n") == b"ERROR 191\n"
        assert plain.read() == b""

    @pytest.mark.parametrize("rest", [b"", b"GLOBAL ", b"PRIVATE bob", b"LOUD hello"])
    def test_bad_syntax(self, join, rest):
        assert join(b"bob 1").ask(b"CHAT MESSAGE %b\n" % rest) == b"ERROR 011\n"

    def test_text_from_elsewhere_adds_no_line(self, rig, join):
        bob, visitor = join(b"bob 1"), rig.enter("connect4", "a visitor")
        rig.hub.lobbies["connect4"].chat.to_lobby(visitor, "hi\r\nGAME END DRAW\udcff!")
        assert bob.read() == b"CHAT MESSAGE GLOBAL a_visitor hi  GAME END DRAW !\n"

    def test_a_flood_is_refused(self, rig, join):
        bob, hans = join(b"bob 1"), join(b"hans 1")
        assert bob.ask(b"CHAT MESSAGE GLOBAL x\n" * 21) == b"ERROR 111\n"
        assert hans.read() == b"CHAT MESSAGE GLOBAL bob x\n" * 20
        rig.advance(1)
        assert bob.ask(b"CHAT MESSAGE PRIVATE hans x\n" * 6) == b"ERROR 111\n"

    def test_user(self, rig, pair, join):
        rig.run(rig.hub.accounts.register("Carol", "secret"))
        rig.enter("connect4", "HouseEasy", kind=Kind.BOT)
        peter, _ = join(b"peter 7101"), join(b"plain")
        assert peter.ask(b"CHAT USER bob\n") == b"CHAT USER bob 012 INGAME\n"
        assert peter.ask(b"CHAT USER peter\n") == b"CHAT USER peter 017 ONLINE\n"
        assert peter.ask(b"CHAT USER plain\n") == b"CHAT USER plain - ONLINE\n"
        assert peter.ask(b"CHAT USER HouseEasy\n") == b"CHAT USER HouseEasy 01 ONLINE\n"
        assert peter.ask(b"CHAT USER Carol\n") == b"CHAT USER Carol - OFFLINE\n"
        assert peter.ask(b"CHAT USER nobody\n") == b"CHAT USER nobody - NOTFOUND\n"
        assert peter.ask(b"CHAT USER no\x00body\n") == b"CHAT USER no_body - NOTFOUND\n"
        pair[0].disconnect()
        assert peter.ask(b"CHAT USER bob\n") == b"CHAT USER bob - OFFLINE\n"


def test_the_leaderboard(pair, join):
    (bob, hans), peter = pair, join(b"peter 2")
    bob.send(b"GAME MOVE 0 0\n")
    hans.send(b"GAME MOVE 0 0\n")
    assert peter.ask(b"LEADERBOARD ALL\n") == b"LEADERBOARD LIST\n"
    bob.disconnect()
    assert peter.ask(b"LEADERBOARD ALL\n") == b"LEADERBOARD LIST hans 1605 1 0 0 bob 1395 0 0 1\n"
    assert peter.ask(b"LEADERBOARD USER bob\n") == b"LEADERBOARD LIST bob 1395 0 0 1\n"
    assert peter.ask(b"LEADERBOARD USER peter\n") == b"LEADERBOARD LIST\n"
