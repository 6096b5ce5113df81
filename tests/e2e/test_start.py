"""What stops the start is one line, a non-zero status and no traceback."""

import os
import signal
import socket
import ssl
import subprocess
from contextlib import suppress
from pathlib import Path

import pytest
import trustme

from tests.e2e.process import PATIENCE, TWISTD, HubProcess, listeners, to_toml

LAUNCHERS = {
    "twistd -n": TWISTD,
    "twistd": TWISTD[:1],
    "twist": [str(Path(TWISTD[0]).with_name("twist"))],
}


def complaint(folder, launcher=TWISTD, **sections):
    silent = {name: {"listen": []} for name in listeners()}
    (folder / "bad.toml").write_text(to_toml(silent | sections))
    command = [*launcher, "gamehub", "--config", "bad.toml"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=PATIENCE)
    assert (done.returncode, done.stdout) == (1, "")
    (line,) = done.stderr.splitlines()
    return line


@pytest.mark.parametrize("launcher", LAUNCHERS)
def test_a_taken_port(tmp_path, launcher):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        listen = f"tcp:{taken.getsockname()[1]}:interface=127.0.0.1"
        line = complaint(tmp_path, LAUNCHERS[launcher], othello={"listen": listen})
    assert line == f"gamehub: othello cannot listen on {listen}: Address already in use"


@pytest.mark.parametrize(
    ("sections", "cause"),
    [
        ({"limits": {"moves": 1}}, "unknown key 'moves' in [limits]"),
        ({"othello": {"listen": "4444"}}, "'4444' is not a usable endpoint"),
        ({"web": {"listen": "systemd:domain=INET:name=web"}}, "systemd has passed no socket"),
        ({"storage": {"url": "sqlite:///no/such/folder.db"}}, "cannot use the database"),
    ],
)
def test_a_bad_setting(tmp_path, sections, cause):
    assert cause in complaint(tmp_path, **sections)


def test_a_second_hub_on_one_file_and_an_orderly_stop(tmp_path, run_hub):
    hub = run_hub()
    assert "another hub is using the database" in complaint(tmp_path)
    assert hub.stop() in (0, -signal.SIGTERM)
    hub.log.wait_for("gamehub has stopped")


def test_the_open_file_limit_is_raised_and_a_low_one_is_reported(tmp_path):
    limited = ["sh", "-c", 'ulimit -Sn 64; ulimit -Hn 300; exec "$@"', "sh", *TWISTD]
    authority, tls = trustme.CA(), ssl.create_default_context()
    authority.configure_trust(tls)
    tls.set_alpn_protocols(["irc"])
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(tmp_path / "pem")
    secure = {"ircd": {"listen": "ssl:0:interface=127.0.0.1:privateKey=pem"}}
    hub = HubProcess(tmp_path, secure, limited).start()
    try:
        assert "limit of 300 allows only 200 connections" in hub.log.text
        *_, last = clients = [hub.connect("othello") for _ in range(201)]
        assert last.line() == b"ERROR~The server is full.\n"
        with tls.wrap_socket(hub.connect("ircd").socket, server_hostname="127.0.0.1") as irc:
            assert b"full" in irc.recv(200)
        # These never begin their handshakes, and there are more of them than spare files.
        for _ in range(6):
            for _ in range(20):
                with suppress(ConnectionResetError):
                    hub.connect("ircd")
            assert b"full" in hub.connect("othello").line()
        assert "EMFILE" not in hub.log.text
        clients[199].send(b"HELLO~test\nLOGIN~ann\n")
        clients[199].until(b"^LOGIN")
    finally:
        hub.stop()
        for client in hub.sockets:
            client.close()


def test_a_second_signal_ends_the_drain(run_hub):
    hub = run_hub(hub={"drain": 10 * PATIENCE})
    for name in (b"ann", b"ben"):
        client = hub.connect("connect4")
        client.send(b"CONNECT %s 0\nGAME READY\n" % name)
    client.until(b"GAME START")
    hub.process.terminate()
    hub.log.wait_for("waiting up to")
    hub.stop()
    assert "match 1 interrupted" in hub.log.whole()
    assert "Traceback" not in hub.log.text


def test_in_the_background_it_owns_its_unix_socket(tmp_path):
    sections = {name: {"listen": []} for name in listeners()} | {"web": {"listen": "unix:w"}}
    (tmp_path / "hub.toml").write_text(to_toml(sections))
    command = [TWISTD[0], "gamehub", "--config", "hub.toml"]
    subprocess.run(command, cwd=tmp_path, check=True, timeout=PATIENCE)
    pid = int((tmp_path / "twistd.pid").read_text())
    try:
        assert (tmp_path / "w.lock").readlink().name == str(pid)
    finally:
        os.kill(pid, signal.SIGTERM)
