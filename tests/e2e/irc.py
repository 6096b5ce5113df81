"""Real IRC servers and clients on loopback, and a Thud match between any two clients."""

import re
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

from tests.e2e.process import PATIENCE, Output, Socket
from tests.games.thud.protocol.users import TO_THE_LAST_DWARF, scored, unpacked

CONFIG = Path(__file__).parents[2] / "config"


def program(name):
    found = shutil.which(name) or shutil.which(name, path="/usr/sbin")
    return found or pytest.skip(f"{name} is missing")


def eventually(look):
    """Wait for another process to do what ``look`` returns."""
    deadline = time.monotonic() + PATIENCE
    while not (found := look()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.002)
    return found


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


class Daemon:
    """Somebody else's server. After `stop`, `start` keeps the port."""

    def __init__(self):
        # The daemons will not stay root, and pytest's folders are closed to other users.
        self.folder = Path(tempfile.mkdtemp(prefix="gamehub-ircd-"))
        self.folder.chmod(0o755)
        self.port = free_port()
        self.server = f"tcp:127.0.0.1:{self.port}"
        self.process = None

    def start(self):
        self.process = subprocess.Popen(
            self.command,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
        self.log = Output(self.process.stdout)
        self.log.wait_for(self.ready)
        return self

    def stop(self):
        if self.process is not None:
            self.process.kill()
            self.process.wait(PATIENCE)

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)


class NgIRCd(Daemon):
    """With config/ngircd.conf. Players are not throttled, or a match would take minutes."""

    ready = "ready"

    def __init__(self, certificate=None, password=""):
        super().__init__()
        folder, self.tls_port = self.folder, free_port()
        (folder / "conf.d").mkdir()
        shutil.copy(CONFIG / "ngircd.conf", folder / "conf.d")
        text = (
            f"[Global]\nName = irc.test\nInfo = test\nListen = 127.0.0.1\nPorts = {self.port}\n"
            f"Password = {password}\nMotdPhrase = hello\n"
            "[Limits]\nMaxPenaltyTime = 0\nMaxConnectionsIP = 0\n"
            f"[Options]\nDNS = no\nIdent = no\nPAM = no\nIncludeDir = {folder}/conf.d\n"
        )
        if certificate is not None:
            certificate.private_key_and_cert_chain_pem.write_to_path(folder / "tls.pem")
            text += (
                f"[SSL]\nCertFile = {folder}/tls.pem\nKeyFile = {folder}/tls.pem\n"
                f"Ports = {self.tls_port}\n"
            )
        (folder / "main.conf").write_text(text)
        self.command = [program("ngircd"), "--nodaemon", "--config", folder / "main.conf"]


class InspIRCd(Daemon):
    """With Debian's throttle for all but those who have the password of config/inspircd.conf."""

    ready = "is now running"

    def __init__(self):
        super().__init__()
        (self.folder / "main.conf").write_text(
            '<server name="irc.test" description="test" network="test">\n'
            f'<bind address="127.0.0.1" port="{self.port}" type="clients">\n'
            f'<include file="{CONFIG}/inspircd.conf">\n'
            '<connect allow="*" threshold="10" recvq="8192" localmax="9" globalmax="9"\n'
            ' resolvehostnames="no">\n'
            '<dns enabled="no" server="127.0.0.1">\n'
        )
        # Without a terminal, it would print nothing until it ends.
        self.command = ["stdbuf", "-oL", program("inspircd"), "--nofork", "--nopid", "--nolog"]
        self.command += ["--runasroot", f"--config={self.folder}/main.conf"]


class Person:
    """What any client can do, given `say` and `hear`."""

    def expect(self, pattern):
        """Skip to the next thing that GameServ says which starts with ``pattern``."""
        while not (found := re.match(pattern, self.hear())):
            pass
        return found

    def ask(self, command, pattern):
        self.say(command)
        return self.expect(pattern)

    def log_in(self, command=b"IDENTIFY secret"):
        self.ask(command, b"GOODNAME")
        return self

    def data(self):
        first = self.expect(rb"DATA \d+ \w+ 1 (\d+) .*")
        return unpacked([first[0], *(self.hear() for _ in range(1, int(first[1])))])


class RawClient(Socket, Person):
    def __init__(self, port, nick, password=b""):
        super().__init__(port)
        self.nick = nick
        self.send(b"PASS %b\r\n" % password if password else b"")
        self.send(b"NICK %b\r\nUSER test 0 * :test\r\n" % nick)
        self.until(b" 001 ")
        self.send(b"JOIN #Thudgame\r\n")
        self.until(b" 366 ")

    def line(self):
        if (line := super().line()).startswith(b"PING "):
            self.send(b"PONG " + line[5:])
        return line

    def say(self, command):
        self.send(b"PRIVMSG GameServ :%b\r\n" % command)

    def hear(self):
        return self.until(rb"^:GameServ!\S+ PRIVMSG \S+ :(.*)\r")[1]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()


class II(Person):
    """The IRC client ii, which reads a FIFO and writes a file for each conversation."""

    def __init__(self, port, nick, folder):
        self.nick = nick
        self._folder = folder / "127.0.0.1"
        self._heard = 0
        options = ["-s", "127.0.0.1", "-p", str(port), "-n", nick, "-i", folder]
        self.process = subprocess.Popen([program("ii"), *options], stdout=subprocess.DEVNULL)

    def __enter__(self):
        eventually(lambda: b"Welcome" in self._read(""))
        self.type(b"/j #Thudgame")
        eventually(lambda: b"has joined" in self._read("#thudgame"))
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait(PATIENCE)

    def type(self, line):
        (self._folder / "in").write_bytes(line + b"\n")

    def say(self, command):
        self.type(b"/PRIVMSG GameServ :" + command)

    def hear(self):
        def news():
            return re.findall(rb"<GameServ> (.*)\n", self._read("gameserv"))[self._heard :]

        line = eventually(news)[0]
        self._heard += 1
        return line

    def _read(self, conversation):
        path = self._folder / conversation / "out"
        return path.read_bytes() if path.exists() else b""


class Match:
    """Both halves go as the reference game does, so that the match is drawn."""

    def __init__(self, first, second):
        self.players = [first, second]
        self.replay = b""
        self._moves = [(half, *move) for half in (0, 1) for move in scored(TO_THE_LAST_DWARF)]
        first.say(b"CHALLENGE %b D oak" % second.nick)
        self.id = second.expect(rb"CHALLENGEFROM (\d+) %b D oak$" % re.escape(first.nick))[1]
        second.ask(b"ACCEPTCHALLENGE %b %b T oak" % (self.id, first.nick), b"PLAY")
        first.expect(b"PLAY %b %b D oak$" % (self.id, second.nick))

    def play(self, count):
        for _ in range(count):
            half, side, cells, score = self._moves.pop(0)
            seat = half ^ (side == b"T")
            self.players[seat].say(b"MOVE %b %b %b" % (self.id, side, cells))
            assert self.players[1 - seat].hear() == b"MOVE %b %b %d %b" % (
                (self.id, side, score, cells)
            )
            self.replay += bytes(map(int, cells.split()))
            if score == 32:
                self.replay += bytes([0, 0, 0, half + 1])
                for player in self.players:
                    assert player.hear() == b"GAMEOVER " + self.id
                    player.expect(b"MESSAGE .* draw" if half else b"GAMEINFO")

    def resume(self, first, second):
        """Continue, and check that both are sent every move that was relayed."""
        self.players = [first, second]
        first.ask(
            b"CHALLENGE %b ? oak" % second.nick, b"CONTINUING %b %b$" % (second.nick, self.id)
        )
        second.expect(b"CONTINUEFROM %b " % self.id)
        second.say(b"ACCEPTCONTINUE %b %b oak" % (self.id, first.nick))
        assert first.data() == second.data() == self.replay

    def finish(self):
        self.play(len(self._moves))
        self.players[0].say(b"REQUESTREPLAY %b DATA" % self.id)
        assert self.players[0].data() == self.replay
