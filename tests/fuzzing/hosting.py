"""Fuzz targets for what students hand in, what their bots say, and what runners report."""

import io
import zipfile
from contextlib import suppress
from types import SimpleNamespace

from gamehub.bots import bundle
from gamehub.bots.process import ProcessFailed
from gamehub.bots.program import Program
from gamehub.bots.standin import Transition
from gamehub.foundation.errors import Refused
from gamehub.hosting import uploads
from gamehub.interfaces import Outcome
from gamehub.parts import load_part
from gamehub.plugins import find_games
from tests.fuzzing.listeners import SEPARATOR, Door, Scripts
from tests.fuzzing.parsers import Documents, Target
from tests.hosting.scenes import Author, Runner

_RECIPE = b'build = "make"\nrun = "./bot {port}"\nspeaks = "protocol"\ninput = ["{name}"]\n'


def _zipped(files, method=zipfile.ZIP_STORED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for path, contents in files.items():
            archive.writestr(zipfile.ZipInfo(path), contents, method)
    return packed.getvalue()


class Uploads(Target):
    """The input is tried as a zip, as a ``bot.toml``, and as the name of a file."""

    seeds = (
        _zipped({"a/bot.py": b"pass", "a/lib/é.py": b"", "__MACOSX/x": b""}),
        _zipped({"bot.toml": _RECIPE, "src/A.java": b"class A {}" * 9}, zipfile.ZIP_DEFLATED),
        _RECIPE,
        b"My bot.cpp",
    )

    def __init__(self):
        self.game = find_games()["othello"]

    def check(self, data):
        for name, source in [("a.zip", data), ("bot.toml", data), (data.decode("latin-1"), b"")]:
            with suppress(Refused):
                upload = uploads.examine(self.game, name, source)
                for path in bundle.unpack(upload.file, source):
                    assert not {"", ".", ".."} & set(path.split("/"))


class ProgramLines(Target):
    """What a program prints when it is to move, in each game."""

    seeds = (b"thinking\nmove 19", b"move [0,0]", b"move [0,0,0,0]", b'move "offer"', b"move 1e999")

    def __init__(self):
        self.starts = [(game, game.start(game.options({}))) for game in find_games().values()]

    def check(self, data):
        for game, state in self.starts:
            # Listing the legal moves would be most of the work.
            listless = SimpleNamespace(moves=tuple, play=state.play)
            rules = SimpleNamespace(decode_move=game.decode_move, encode_state=lambda _: None)
            lines = iter([*data.split(b"\n"), b"move"])
            process = SimpleNamespace(send=len, receive=lambda _, lines=lines: next(lines))
            with suppress(ProcessFailed):
                assert state.play(Program(rules, process, len).move(listless, 1, 60)) != state


class StandIns(Target):
    """A hosted client's lines, as the steps of `Scripts`. Its opponent moves at once."""

    def __init__(self, name, wrap, scripts):
        self.game, self._wrap = find_games()[name], wrap
        self.first = self.game.start(self.game.options({}))
        self.seeds = [
            SEPARATOR.join(step[1:] for step in script if step.startswith(letter))
            for script in scripts
            for letter in (b"a", b"b")
        ]

    def check(self, data):
        server = load_part(self.game, "stand_in")(["ann", "ben"], len(data) % 2, self.first)
        framer, begun = server.make_framer(), False
        server.opened()

        def play(move):
            before = server.state
            if move is None:  # The client has resigned.
                server.end(Outcome((1 - server.seat, server.seat), "resigned"))
                return
            server.state = before.play(move)
            server.tell(Transition(before.turn, move, before, server.state))

        for step in data.split(SEPARATOR):
            framer.feed(self._wrap(step))
            try:
                frames = list(iter(framer.next, None))
            except Refused:
                return
            for frame in frames:
                try:
                    server.handle(frame)
                except Refused as refusal:
                    server.refuse(refusal)
                if server.ready and not begun:
                    begun = True
                    server.begin()
                while begun and not server.state.outcome and server.state.turn != server.seat:
                    play(next(server.state.moves()))
                server.take = play if begun and not server.state.outcome else None
        assert all(isinstance(each, bytes | float) for each in server.outbox)


class RunnerRequests(Documents):
    """Each input is a runner's poll, and its report on a match against a person."""

    seeds = (
        b'{"instance":"i","jobs":1,"games":["othello"],"holding":["x"]}',
        b'{"known":0,"turn":{"ply":0,"seat":0,"spent":0.1,"move":19,"failure":null}}',
        b'{"known":1,"turn":{"ply":0,"seat":0,"failure":"timeout"},"logs":{"0":"x"}}',
        b'{"logs":{"0":"x"},"done":true,"passed":true}',
    )

    def __init__(self):
        sections = {"hosting": {"uploaders": "accounts"}, "limits": {"command_burst": 10**9}}
        self._scripts = Scripts(Door("web"), [], ["hosting", "tournaments"], sections)
        rig = self._scripts.rig
        self._runner, self._author = Runner(rig), Author(rig, "ann", "othello")
        self._author.hand_in(self._runner)

    def close(self):
        self._scripts.close()

    def check(self, data):
        runner, author = self._runner, self._author
        runner.poll()
        assert author.look(against="ann.bot", seat=1, clock="9+1").status == 200
        author.rig.advance(0.1)
        (job,) = runner.poll()
        for path in (f"jobs/{job['key']}", "work"):
            assert runner.ask("POST", f"/api/runner/{path}", data).status < 500
        author.stop()
        runner.holding.clear()
        author.rig.advance(25)
        self._scripts.raise_any_failure()
