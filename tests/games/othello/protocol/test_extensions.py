import pytest

from gamehub.foundation.names import Kind


def test_hello_lists_only_what_the_client_listed_too(rig):
    reply = rig.connect("othello").ask(b"HELLO~CHALLENGE~RANK~AUTH~CHAT~RANK~noise\n")
    assert reply.split(b"~")[2:] == [b"CHAT", b"RANK\n"]


@pytest.mark.parametrize(
    ("others", "line"),
    [
        (b"~RANK~CHALLENGE~NAMEDQUEUES", b"CHAT~hello"),
        (b"", b"WHISPER~Bob~hello"),
        (b"~CHAT~CHALLENGE~NAMEDQUEUES", b"RANK"),
        (b"~CHAT~RANK~NAMEDQUEUES", b"CHALLENGE~Bob"),
        (b"", b"ACCEPT~Bob"),
        (b"", b"REJECT~Bob"),
        (b"~CHAT~RANK~CHALLENGE", b"QUEUE~club"),
    ],
)
def test_an_extension_must_have_been_agreed_on(join, others, line):
    bob = join(b"Bob", b"~CHAT~CHALLENGE")
    reply = join(b"Alice", others).ask(line + b"\n")
    assert reply == b"ERROR~That command belongs to an extension not agreed on.\n"
    assert bob.read() == b""


class TestChat:
    @pytest.fixture
    def lobby(self, join):
        return join(b"Alice", b"~CHAT"), join(b"Bob", b"~CHAT"), join(b"Plain", b"~RANK")

    @pytest.mark.parametrize(
        ("sent", "heard"),
        [
            (b"good luck", b"good luck"),
            (rb"a\~b\\c", rb"a\~b\\c"),
            (b"a~b~", rb"a\~b\~"),
            (b"\\n\\", b"n\\\\"),
            (b"a\rb\x1b", b"a b "),
        ],
    )
    def test_chat_reaches_the_others_who_have_it(self, lobby, sent, heard):
        alice, bob, plain = lobby
        assert alice.ask(b"CHAT~%b\n" % sent) == plain.read() == b""
        assert bob.read() == b"CHAT~Alice~%b\n" % heard

    def test_whisper(self, lobby):
        alice, bob, plain = lobby
        assert alice.ask(b"WHISPER~Bob~a~secret\n") == b""
        assert alice.ask(b"WHISPER~Alice~note\n") == b"WHISPER~Alice~note\n"
        assert alice.ask(b"WHISPER~Plain~hi\n") == b"CANNOTWHISPER~Plain\n"
        assert alice.ask(b"WHISPER~bob~hi\n") == b"CANNOTWHISPER~bob\n"
        assert (bob.read(), plain.read()) == (b"WHISPER~Alice~a\\~secret\n", b"")

    def test_a_flood_is_refused(self, rig, lobby):
        alice, bob, _ = lobby
        flood = b"CHAT~x\n" * 21 + b"WHISPER~Bob~x\n"
        assert alice.ask(flood) == b"ERROR~You are chatting too fast.\n" * 2
        assert bob.read() == b"CHAT~Alice~x\n" * 20
        rig.advance(1)
        assert alice.ask(b"CHAT~x\n" * 6) == b"ERROR~You are chatting too fast.\n"

    def test_a_browser_opponent_is_heard_as_a_whisper(self, rig, lobby):
        alice, bob, _ = lobby
        visitor, othello = rig.enter("othello", "Visitor"), rig.hub.lobbies["othello"]
        rig.run(othello.tables.queue(visitor))
        alice.ask(b"QUEUE\n")
        othello.chat.to_room(visitor, "hi\nGAMEOVER~DRAW", visitor.rooms[0])
        assert (alice.read(), bob.read()) == (b"WHISPER~Visitor~hi GAMEOVER\\~DRAW\n", b"")

    def test_none_comes_before_the_login_reply(self, start_hub):
        rig = start_hub("othello")
        visitor, client = rig.enter("othello", "Visitor"), rig.connect("othello")
        client.send(b"HELLO~c~CHAT\nLOGIN~Alice\n")
        for _ in range(2):
            rig.advance(0.15)
            rig.hub.lobbies["othello"].chat.to_lobby(visitor, "hi")
        assert client.read().splitlines()[1:] == [b"LOGIN", b"CHAT~Visitor~hi"]


class TestRank:
    def test_those_who_have_finished_a_match_best_first(self, pair, join):
        carol = join(b"Carol", b"~RANK")
        assert carol.ask(b"RANK\n") == b"RANK\n"
        pair[0].send(b"MOVE~19\n")
        pair[1].send(b"MOVE~18\n")
        pair[0].disconnect()
        assert carol.ask(b"RANK\nLIST\n") == b"RANK~Bob~1605~Alice~1395\nLIST~Bob~Carol\n"

    def test_its_length_is_limited(self, start_hub):
        rig = start_hub("othello", othello={"reply_delay": 0}, limits={"leaderboard_length": 1})
        alice, bob = rig.connect("othello"), rig.connect("othello")
        alice.send(b"HELLO~c\nLOGIN~Alice\nQUEUE\n")
        bob.send(b"HELLO~c~RANK\nLOGIN~Bob\nQUEUE\n")
        alice.send(b"MOVE~19\n")
        bob.send(b"MOVE~18\n")
        alice.disconnect()
        assert bob.ask(b"RANK\n").endswith(b"\nRANK~Bob~1605\n")


class TestNamedQueues:
    @pytest.fixture
    def lobby(self, join):
        return [join(name, b"~NAMEDQUEUES") for name in (b"Alice", b"Bob", b"Carol")]

    def test_pairs_only_within_a_name(self, lobby):
        alice, bob, carol = lobby
        assert alice.ask(b"QUEUE~club\n") == bob.ask(b"QUEUE\n") == b""
        assert carol.ask(b"QUEUE~club\n") == alice.read() == b"NEWGAME~Alice~Carol\n"
        assert carol.ask(b"QUEUE~club\n") == b"ERROR~You are already playing.\n"

    def test_naming_the_present_queue_leaves_it(self, lobby):
        alice, bob, carol = lobby
        assert alice.ask(b"QUEUE~club\nQUEUE~club\nQUEUE~\nQUEUE\n") == b""
        assert bob.ask(b"QUEUE~club\n") == carol.ask(b"QUEUE\n") == b""

    @pytest.mark.parametrize("default", [b"QUEUE\n", b"QUEUE~\n"])
    def test_naming_another_moves_there(self, lobby, join, default):
        alice, bob, _ = lobby
        assert alice.ask(b"QUEUE~club\n" + default) == bob.ask(b"QUEUE~club\n") == b""
        assert join(b"Plain").ask(b"QUEUE\n") == b"NEWGAME~Alice~Plain\n"


class TestChallenges:
    @pytest.fixture
    def challenge(self, join):
        bob, alice = join(b"Bob", b"~CHALLENGE"), join(b"Alice", b"~CHALLENGE")
        assert alice.ask(b"CHALLENGE~Bob\n") == b""
        assert bob.read() == b"CHALLENGE~Alice\n"
        return alice, bob

    def test_accepted_even_from_the_queue(self, challenge, join):
        alice, bob = challenge
        assert bob.ask(b"QUEUE\nACCEPT~Alice\n") == alice.read() == b"NEWGAME~Alice~Bob\n"
        assert join(b"Carol").ask(b"QUEUE\n") == b""

    def test_rejected(self, challenge):
        alice, bob = challenge
        assert bob.ask(b"REJECT~Alice\nACCEPT~Alice\n") == b""
        assert alice.read() == b"REJECT~Bob\n"

    def test_an_answer_to_no_challenge_is_ignored(self, challenge):
        alice, bob = challenge
        assert alice.ask(b"ACCEPT~Bob\nREJECT~Bob\nACCEPT~Alice\nREJECT~Nobody\n") == b""
        assert bob.ask(b"ACCEPT~Alice\n") == b"NEWGAME~Alice~Bob\n"

    def test_a_repeat_is_rejected_and_the_first_stands(self, challenge):
        alice, bob = challenge
        assert alice.ask(b"CHALLENGE~Bob\n") == b"REJECT~Bob\n"
        assert bob.ask(b"ACCEPT~Alice\n") == b"NEWGAME~Alice~Bob\n"

    @pytest.mark.parametrize("name", [b"Nobody", b"Plain", b"Alice"])
    def test_unreachable(self, join, name):
        plain, alice = join(b"Plain", b"~CHAT"), join(b"Alice", b"~CHALLENGE")
        assert alice.ask(b"CHALLENGE~%b\n" % name) == b"REJECT~%b\n" % name
        assert plain.read() == b""

    def test_the_target_leaves(self, challenge):
        alice, bob = challenge
        bob.disconnect()
        assert alice.read() == b"REJECT~Bob\n"

    def test_the_target_starts_another_match(self, challenge, join):
        alice, bob = challenge
        bob.send(b"QUEUE\n")
        assert bob.ask(b"CHALLENGE~Alice\n").startswith(b"ERROR~Leave the queue")
        join(b"Carol").send(b"QUEUE\n")
        assert (alice.read(), bob.read()) == (b"REJECT~Bob\n", b"NEWGAME~Bob~Carol\n")
        assert alice.ask(b"CHALLENGE~Bob\n") == b"REJECT~Bob\n"
        assert bob.ask(b"CHALLENGE~Nobody\n") == b"ERROR~You are already playing.\n"

    def test_it_vanishes_when_the_challenger_queues(self, challenge):
        alice, bob = challenge
        assert alice.ask(b"QUEUE\n") == bob.ask(b"ACCEPT~Alice\n") == b""

    def test_it_vanishes_when_the_challenger_leaves(self, challenge, join):
        alice, bob = challenge
        alice.disconnect()
        namesake = join(b"Alice", b"~CHALLENGE")
        assert bob.ask(b"ACCEPT~Alice\n") == namesake.read() == b""

    def test_the_others_vanish_when_one_is_accepted(self, challenge, join):
        (alice, bob), carol = challenge, join(b"Carol", b"~CHALLENGE")
        alice.send(b"CHALLENGE~Carol\n")
        bob.send(b"CHALLENGE~Alice\n")
        assert alice.ask(b"ACCEPT~Bob\n") == b"CHALLENGE~Bob\nNEWGAME~Bob~Alice\n"
        assert bob.read() == b"NEWGAME~Bob~Alice\n"
        assert carol.ask(b"ACCEPT~Alice\n") == b"CHALLENGE~Alice\n"

    def test_a_start_that_cannot_be_stored_ends_the_wait(self, rig, challenge):
        alice, bob = challenge
        rig.break_store()
        assert bob.ask(b"ACCEPT~Alice\n") == b"ERROR~Your match could not be started.\n"
        assert alice.read() == b"ERROR~Your match could not be started.\nREJECT~Bob\n"

    def test_too_many_are_refused_but_do_not_bar_the_queue(self, rig, join):
        alice = join(b"Alice", b"~CHALLENGE")
        for number in range(17):
            rig.enter("othello", f"Guest{number}")
            alice.send(b"CHALLENGE~Guest%d\n" % number)
        assert alice.ask(b"QUEUE\n") == b"ERROR~You have too many tables open.\n"
        assert join(b"Bob").ask(b"QUEUE\n") == b"NEWGAME~Alice~Bob\n"

    def test_to_a_house_bot_and_a_rematch_from_it(self, rig, join):
        alice, bot = join(b"Alice", b"~CHALLENGE"), rig.enter("othello", "HouseEasy", kind=Kind.BOT)
        invitations = rig.hub.lobbies["othello"].invitations
        alice.send(b"CHALLENGE~HouseEasy\n")
        rig.run(invitations.accept(bot, bot.tables[0]))
        (room,) = bot.rooms
        rig.run(room.resign(bot))
        rig.run(invitations.rematch(bot, room))
        assert alice.ask(b"ACCEPT~HouseEasy\n") == (
            b"NEWGAME~Alice~HouseEasy\nGAMEOVER~DISCONNECT~Alice\n"
            b"CHALLENGE~HouseEasy\nNEWGAME~HouseEasy~Alice\n"
        )
