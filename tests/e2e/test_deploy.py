"""What an operator relies on: endpoints, the background, secrets, a gentle stop and backups."""

import fcntl
import os
import pwd
import re
import signal
import socket
import ssl
import subprocess
import sys
from contextlib import closing

import pytest
import trustme

from gamehub.store import history
from gamehub.store.sqlite import SQLite
from tests.e2e.crowd import Crowd
from tests.e2e.pair import Pair
from tests.e2e.process import PATIENCE, TWISTD, HubProcess, listeners, to_toml

# What systemd does for a socket unit: descriptor 3, and three variables that describe it.
ACTIVATE = """
import os, socket, sys
listener = socket.create_server(("127.0.0.1", 0))
os.dup2(listener.fileno(), 3)
os.set_inheritable(3, True)
os.environ.update(LISTEN_PID=str(os.getpid()), LISTEN_FDS="1", LISTEN_FDNAMES="othello")
os.execv(sys.argv[1], sys.argv[1:])
"""


def logs_in(connection, name):
    connection.settimeout(PATIENCE)
    with connection, connection.makefile("rb") as lines:
        connection.sendall(b"HELLO~test\nLOGIN~%s\n" % name)
        return [lines.readline()[:5] for _ in range(2)] == [b"HELLO", b"LOGIN"]


def stored(path):
    """Return every match in a SQLite file with its steps, the newest first."""
    with closing(SQLite(path)) as database, database.reading() as connection:
        found = history.search(connection, limit=10_000)
        return [history.load(connection, match.id) for match in found]


def test_every_kind_of_endpoint_and_again_after_a_crash(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    authority, tls = trustme.CA(), ssl.create_default_context()
    authority.configure_trust(tls)
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path("hub.pem")
    tls.set_alpn_protocols(["h2"])
    listen = [
        "ssl:0:interface=127.0.0.1:privateKey=hub.pem",
        r"tcp6:0:interface=\:\:1",
        "systemd:domain=INET:name=othello",
        "unix:othello.sock",
    ]
    launcher = [sys.executable, "-c", ACTIVATE, *TWISTD]
    hub = HubProcess(tmp_path, {"othello": {"listen": listen}}, launcher)
    for ending in (signal.SIGKILL, signal.SIGTERM):
        try:
            hub.start()
            bound = re.findall(r"othello listens on \[?([\d.:]+?)\]?:(\d+)$", hub.log.text, re.M)
            secure, six, inherited = map(socket.create_connection, bound)
            local = socket.socket(socket.AF_UNIX)
            local.connect("othello.sock")
            assert six.family == socket.AF_INET6
            assert logs_in(tls.wrap_socket(secure, server_hostname="127.0.0.1"), b"secure")
            assert logs_in(six, b"six")
            assert logs_in(inherited, b"inherited")
            assert logs_in(local, b"local")
        finally:
            hub.stop(ending)
    hub.log.wait_for("gamehub has stopped")
    assert "Traceback" not in hub.log.text
    assert list(tmp_path.glob("othello.sock*")) == []


def test_in_the_background_as_another_user(tmp_path):
    root = os.geteuid() == 0
    user = pwd.getpwnam("nobody") if root else pwd.getpwuid(os.geteuid())
    sections = {name: {"listen": "tcp:0:interface=127.0.0.1"} for name in listeners()}
    (tmp_path / "hub.toml").write_text(to_toml(sections))
    # Root's Python may be closed to others, so the hub keeps its capabilities: the owners tell.
    command = ["setpriv", "--securebits=+no_setuid_fixup"] * root
    command += [TWISTD[0], f"--uid={user.pw_uid}", "gamehub", "--config", "hub.toml"]
    subprocess.run(command, cwd=tmp_path, check=True, timeout=PATIENCE)
    try:
        port = re.search(r"othello listens on \S+:(\d+)", (tmp_path / "twistd.log").read_text())
        with Crowd(int(port[1]), 2) as crowd:
            crowd.queue()
            crowd.run(lambda: crowd.finished)
        assert {path.stat().st_uid for path in tmp_path.glob("gamehub.db*")} == {user.pw_uid}
        assert (tmp_path / "twistd.log").stat().st_uid == user.pw_uid  # Or it is never rotated.
        with (tmp_path / "gamehub.db.lock").open() as lock, pytest.raises(BlockingIOError):
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    finally:
        os.kill(int((tmp_path / "twistd.pid").read_text()), signal.SIGTERM)
        with (tmp_path / "gamehub.db.lock").open() as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)  # The hub gives it up as it stops.
    assert "Traceback" not in (tmp_path / "twistd.log").read_text()
    assert stored(tmp_path / "gamehub.db")[-1][0].status.value == "finished"


def test_a_service_says_when_it_is_ready_and_drains_when_stopped(run_hub, tmp_path, monkeypatch):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind("")
        systemd.settimeout(PATIENCE)
        monkeypatch.setenv("NOTIFY_SOCKET", f"@{systemd.getsockname()[1:].decode()}")
        hub = run_hub(hub={"drain": 600})
        assert systemd.recv(100) == b"READY=1"
    pair = Pair(hub)
    pair.play(10)
    hub.process.terminate()
    hub.log.wait_for("waiting up to 600 s for 1 match")
    late = hub.connect("othello")
    late.send(b"HELLO~test\nLOGIN~late\nQUEUE\n")
    late.until(b"^ERROR~The server is stopping")
    pair.finish()
    assert hub.process.wait(PATIENCE) in (0, -signal.SIGTERM)
    ((match, steps),) = stored(tmp_path / "gamehub.db")
    assert (match.status.value, [step.move for step in steps]) == ("finished", pair.moves)


def test_a_backup_of_a_busy_hub_is_restored(run_hub, tmp_path, monkeypatch):
    hub = run_hub(othello={"reply_delay": 0})
    hub.command("account", "add", "cy", stdin="secret").check_returncode()
    pair = Pair(hub)
    pair.play(7)
    with Crowd(hub.ports["othello"], 4) as crowd:
        crowd.queue()
        crowd.run(lambda: crowd.finished >= 2)
        command = [sys.executable, "-m", "gamehub", "backup", "copy.db"]
        with subprocess.Popen(command, cwd=tmp_path) as backup:
            crowd.run(lambda: backup.poll() is not None)
    assert backup.returncode == 0
    hub.stop()
    originals = {match.id: steps for match, steps in stored(tmp_path / "gamehub.db")}

    monkeypatch.setenv("HUB_DATABASE", "sqlite:///restored.db")
    hub.config.write_text(to_toml({"storage": {"url": {"env": "HUB_DATABASE"}}}))
    hub.command("restore", "copy.db").check_returncode()
    again = run_hub(storage={"url": {"env": "HUB_DATABASE"}})
    *later, (first, steps) = stored(tmp_path / "restored.db")
    assert (first.status.value, [step.move for step in steps]) == ("interrupted", pair.moves)
    assert sum(match.status.value == "finished" for match, _ in later) >= 2
    for match, steps in later:
        assert steps == originals[match.id][: len(steps)]
        assert (match.status.value == "finished") == (len(steps) == 60)
    Pair(again).finish()
    assert stored(tmp_path / "restored.db")[0][0].id > later[0][0].id
    stranger = again.connect("othello")
    stranger.send(b"HELLO~test\nLOGIN~cy\n")
    stranger.until(b"^ALREADYLOGGEDIN")
