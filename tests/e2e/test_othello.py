from tests.games.othello.protocol.games import WITH_PASSES
from tests.games.othello.protocol.initiator import KEY, OTHER_KEY, Initiator


class Plain:
    def __init__(self, hub, extensions=b""):
        self.socket = hub.connect("othello")
        self.socket.send(b"HELLO~test%b\n" % extensions)
        assert self.socket.line().endswith(extensions + b"\n")

    def say(self, line):
        self.socket.send(line + b"\n")

    def hear(self):
        return self.socket.line().removesuffix(b"\n")

    def ask(self, line):
        self.say(line)
        return self.hear()


class Encrypted(Plain):
    def __init__(self, hub, key):
        super().__init__(hub, b"~NOISE")
        self.noise = Initiator(key)
        self.socket.send(self.noise.first())
        self.socket.send(self.noise.third(self.socket.line()))

    def say(self, line):
        self.socket.send(self.noise.seal(line))

    def hear(self):
        return self.noise.open(self.socket.line())[0]


def play_a_match(alice, bob):
    assert alice.ask(b"LOGIN~Alice") == bob.ask(b"LOGIN~Bob") == b"LOGIN"
    alice.say(b"QUEUE")
    assert alice.ask(b"LIST") == b"LIST~Alice~Bob"
    assert bob.ask(b"QUEUE") == alice.hear() == b"NEWGAME~Alice~Bob"
    for number, square in enumerate(WITH_PASSES["moves"]):
        (alice, bob)[number % 2].say(b"MOVE~%d" % square)
        assert alice.hear() == bob.hear() == b"MOVE~%d" % square
    assert alice.hear() == bob.hear() == b"GAMEOVER~VICTORY~Bob"


def test_a_whole_match_and_one_that_a_stop_breaks_off(run_hub):
    hub = run_hub()
    alice, bob = Plain(hub), Plain(hub)
    play_a_match(alice, bob)
    bob.say(b"QUEUE")
    assert bob.ask(b"LIST") == b"LIST~Alice~Bob"
    assert alice.ask(b"QUEUE") == bob.hear() == b"NEWGAME~Bob~Alice"
    hub.stop()
    assert alice.hear() == bob.hear() == b"ERROR~The server has broken the match off."
    assert alice.socket.line() == b""


def test_an_encrypted_client_plays_a_plain_one_and_keeps_its_name_over_a_crash(run_hub):
    hub = run_hub()
    alice = Encrypted(hub, KEY)
    play_a_match(alice, Plain(hub))
    hub.kill()
    hub.start()
    plain = Plain(hub, b"~RANK")
    assert plain.ask(b"LOGIN~Alice") == b"ALREADYLOGGEDIN"
    assert Encrypted(hub, OTHER_KEY).ask(b"LOGIN~Alice") == b"ALREADYLOGGEDIN"
    again = Encrypted(hub, KEY)
    assert again.ask(b"LOGIN~Alice") == plain.ask(b"LOGIN~Bob") == b"LOGIN"
    assert again.noise.server_key == alice.noise.server_key
    assert plain.ask(b"RANK") == b"RANK~Bob~1605~Alice~1395"

    again.socket.close()
    hub.log.wait_for("Alice left othello")
    assert hub.command("account", "release", "Alice").returncode == 0
    assert Encrypted(hub, OTHER_KEY).ask(b"LOGIN~Alice") == b"LOGIN"
    assert plain.ask(b"RANK") == b"RANK~Bob~1605~Alice~1395"
