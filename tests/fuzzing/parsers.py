"""Fuzz targets for what has no I/O. Each may raise only its own error, whatever the bytes."""

import ast
import json
import random
from contextlib import suppress
from pathlib import Path

import msgspec

from gamehub.edge.framing import ProtocolError
from gamehub.foundation.errors import Refused
from gamehub.games.othello.protocol.channel import Channel
from gamehub.games.thud import notation as notation
from gamehub.games.thud.protocol import messages as thud
from gamehub.interfaces import IInterjections, IllegalMove, Malformed
from gamehub.irc import line as ircline
from gamehub.plugins import find_games
from gamehub.web.live import commands, views
from gamehub.web.live.commands.base import Command
from gamehub.web.request import decode


def literals(folder):
    """Return the short strings in some tests: they are mostly lines of the protocol under test."""
    found = set()
    for path in (Path(__file__).parents[1] / folder).glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Constant) and isinstance(node.value, bytes | str):
                text = node.value
                found.add(text if isinstance(text, bytes) else text.encode(errors="replace"))
    return sorted(each for each in found if 2 < len(each) < 200)


class Target:
    """`check` raises if an input shows a fault. The fuzzer starts from ``seeds``."""

    seeds = ()

    def check(self, data):
        raise NotImplementedError

    def mutate(self, data, chance, scramble):
        return scramble(data)

    def close(self):
        pass


def frames(make_framer, data, size):
    """Return the frames of ``data`` when it comes ``size`` bytes at a time, up to any error."""
    framer, found = make_framer(), []
    with suppress(ProtocolError):
        for start in range(0, len(data), size):
            framer.feed(data[start : start + size])
            while (frame := framer.next()) is not None:
                found.append(frame)
        return found
    return [*found, None]


class Codec(Target):
    """A framer and the parsers of both directions. What was read can be written as one frame."""

    def __init__(self, name, make_framer, encode, *parsers):
        self.make_framer, self.encode, self.parsers = make_framer, encode, parsers
        self.seeds = literals(f"games/{name}/protocol")

    def check(self, data):
        whole = frames(self.make_framer, data, len(data) or 1)
        assert whole == frames(self.make_framer, data, 1 + sum(data[:1]) % 16)
        # The input is also taken as it is: a frame from an encrypted line may hold anything.
        for frame in {data, *whole} - {None}:
            for parse in self.parsers:
                try:
                    message = parse(frame)
                except ProtocolError:
                    continue
                if message is not None:
                    written = self.encode(message)
                    (again,) = frames(self.make_framer, written, len(written))
                    assert again is not None


class Phrases(Target):
    """What is said to GameServ and by it."""

    def __init__(self):
        self.seeds = literals("games/thud/protocol")

    def check(self, data):
        for parse in (thud.parse_command, thud.parse_reply):
            with suppress(thud.Unreadable):
                phrase = parse(data.decode("latin-1"))
                assert not set(thud.render(phrase).encode("latin-1")) & set(b"\0\r\n")
                if isinstance(phrase, thud.Data):
                    thud.unpack([phrase])


class Replays(Target):
    """Thud's binary history, as a client reads it."""

    seeds = (bytes([6, 1, 6, 2]) + notation.END_OF_HALF + notation.END_OF_MATCH,)

    def check(self, data):
        with suppress(Malformed, IllegalMove):
            assert len(notation.update(notation.restore(data))) == 80


class IrcLines(Target):
    seeds = (b"@a=b :ann!u@h PRIVMSG #Thudgame :hello there", b"NICK Ann", b"PING")

    def check(self, data):
        if line := ircline.parse(data):
            assert line.command
            written = ircline.encode(" ".join([line.command, *line.params]))
            assert len(written) <= 512
            assert not set(written.removesuffix(b"\r\n")) & set(b"\0\r\n")
        assert ircline.is_nick(ircline.as_nick(data.decode("latin-1")))


class Handshakes(Target):
    """A NOISE handshake that is genuine up to the line that the first byte picks."""

    seeds = tuple(
        bytes([number]) + b"CQkJ" * count + end
        for number, (count, end) in enumerate([(10, b"CQk="), (32, b""), (21, b"CQ=="), (8, b"")])
    )

    def check(self, data):
        client, server = Channel(b"c" * 32, initiator=True), Channel(b"s" * 32, initiator=False)
        ends, line, stage = (server, client), client.begin(), sum(data[:1]) % 4
        for number in range(stage):
            line = ends[number % 2].shake(line.rstrip())
        end = ends[stage % 2]
        with suppress(ProtocolError):
            (end.decrypt if end.established else end.shake)(data[1:])
            assert stage == 0, "only the first message can be made without a key"


class Documents(Target):
    """A target whose input is JSON, which scrambling alone would mostly spoil."""

    _ODD = (None, True, 0, -1, 3, 64, 2**31, 2**63, -(10**30), 1.0, 1e308, "", "\0", "1", [], {})

    def mutate(self, data, chance, scramble):
        if chance.random() < 0.5:
            with suppress(ValueError, RecursionError):
                return json.dumps(self._vary(json.loads(data), chance)).encode()
        return scramble(data)

    def _vary(self, value, chance):
        if value and isinstance(value, list | dict) and chance.random() < 0.9:
            key = chance.choice(list(value) if isinstance(value, dict) else range(len(value)))
            value[key] = self._vary(value[key], chance)
            return value
        return chance.choice([chance.choice(self._ODD), chance.randrange(-1, 22)])


class Commands(Documents):
    """What a page sends on its socket."""

    def __init__(self, seeds):
        self.seeds = seeds

    def check(self, data):
        with suppress(Refused):
            assert isinstance(decode(data, commands.ANY), Command)


class Moves(Documents):
    """JSON as a game's options, as a board's query and as a move, at points of one match."""

    def __init__(self, name):
        self.game = game = find_games()[name]
        chance, states, seeds = random.Random(0), [game.start(game.options({}))], [game.options({})]
        while states[-1].outcome is None:
            move = chance.choice(list(states[-1].moves()))
            states.append(states[-1].play(move))
            seeds.append(game.encode_move(move))
        self.positions = {s: set(s.moves()) for s in [*states[:: len(states) // 4], states[-1]]}
        self.seeds = [json.dumps(each).encode() for each in seeds]

    def check(self, data):
        game = self.game
        with suppress(Malformed, Refused):
            self._check_options(decode(data, dict))
        with suppress(Malformed, Refused):
            state = next(iter(self.positions))
            msgspec.json.encode(views.choices(game, state, 0, decode(data, object)))
        with suppress(Malformed, Refused):
            self._check_move(game.decode_move(decode(data, object)))

    def _check_options(self, chosen):
        options = self.game.options(chosen)
        assert self.game.options(json.loads(json.dumps(options))) == options
        assert self.game.start(options).turn < self.game.seats(options)

    def _check_move(self, move):
        assert self.game.decode_move(json.loads(json.dumps(self.game.encode_move(move)))) == move
        for state, legal in self.positions.items():
            if IInterjections.providedBy(state):
                with suppress(IllegalMove):
                    state.interject(1 - state.turn, move)
            try:
                after = state.play(move)
            except IllegalMove:
                assert move not in legal
            else:
                # Blokus lists only one of the transforms that give the same shape.
                assert move in legal or any(state.play(each) == after for each in legal)
