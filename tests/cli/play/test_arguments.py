import sys
from pathlib import Path

import pytest
from twisted.internet.testing import MemoryReactor

from gamehub.cli.play import address
from gamehub.foundation.errors import SetupError
from gamehub.plugins import find_components
from tests.games.builtin import BOARDS, CLIENTS, GAMES


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("chess", "invalid choice: 'chess'"),
        ("othello --matches 0", "'0' is not a whole number from 1"),
        ("othello --bot clever", "--bot is random, easy, medium, hard or FILE.py:FUNCTION"),
        ("othello --bot none.py:go", "there is no file none.py"),
        ("othello --bot fine.py:went", "fine.py has no function called went"),
        ("othello --bot broken.py:go", "cannot load broken.py: SyntaxError: "),
        ("othello --name a~b", "'a~b' is not a name in Othello"),
        ("othello --login --name Ann", "--login is for IRC"),
        ("blokus --against Ann", "Blokus has no challenges"),
        ("thud --login", "--login needs the account's --name"),
        ("thud --login --name Ann", "typed or in GAMEHUB_PASSWORD"),
        ("thud --against gameserv", "reserved"),
        ("--bot easy", "name a GAME, or a --tournament"),
        ("--bot easy othello --clock soon", "A clock is written as 5+3"),
        ("othello --ca-file fine.py", "--ca-file: fine.py is not a file of PEM"),
        ("othello --web http://127.0.0.1:1", "--web is for a --tournament"),
        ("--tournament 1", "needs the entrant's GAMEHUB_TOKEN, or its --name"),
        ("--tournament 1 --name Ann --matches 2", "--matches does not go with --tournament"),
        ("--tournament 1 --name Ann", "--tournament needs the hub's URL"),
    ],
)
def test_a_mistake_is_one_line(gamehub, monkeypatch, arguments, complaint):
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.delenv("GAMEHUB_PASSWORD", raising=False)
    monkeypatch.delenv("GAMEHUB_TOKEN", raising=False)
    Path("fine.py").write_text("def go(state): pass")
    Path("broken.py").write_text("def go(state)")
    assert complaint in gamehub("play", *arguments.split(), "--server", "unix:none").complaint


@pytest.mark.parametrize(
    ("server", "description"),
    [
        ("example.org", "tcp:example.org:4444"),
        ("example.org:1", "tcp:example.org:1"),
        ("tcp:example.org:1", "tcp:example.org:1"),
        ("[::1]:2", r"tcp:\:\:1:2"),
        ("tcp:host=example.org:port=1", "tcp:host=example.org:port=1"),
        ("tls:example.org:1", "tls:example.org:1"),
        ("unix:/run/hub", "unix:/run/hub"),
    ],
)
def test_addresses(server, description, monkeypatch):
    monkeypatch.setattr(address, "client_endpoint", lambda reactor, text, trust: text)
    assert address.endpoint_for(None, server, 4444) == description


@pytest.mark.parametrize(
    "server", ["", "4444", "tcp:4444", "host:70000", "tcp:host:x", "tls:host:99999", "ftp:a:1"]
)
def test_bad_addresses(server):
    with pytest.raises(SetupError):
        address.endpoint_for(MemoryReactor(), server, 4444)


def test_the_address_in_a_configuration(tmp_path):
    path = tmp_path / "hub.toml"
    path.write_text('[ircd]\nlisten = ["unix:irc", "tcp:7000"]\n[othello]\nlisten = []\n')
    assert address.configured(str(path), "ircd") == "127.0.0.1:7000"
    with pytest.raises(SetupError, match="give --server"):
        address.configured(str(path), "othello")


@pytest.mark.parametrize("game", GAMES)
def test_each_game_has_a_board_and_a_client_that_knows_the_hubs_port(game):
    module = find_components()[CLIENTS[game].section or game]
    assert module.Settings().listen.startswith(f"tcp:{CLIENTS[game].port}:")
    assert CLIENTS[game].game.name == game
    assert game in BOARDS


@pytest.mark.parametrize(
    ("token", "server", "complaint"),
    [
        ("", "http://127.0.0.1:1", "playing over HTTP takes a token"),
        ("ghub" + "x" * 27, "unix:none", "GAMEHUB_TOKEN is no token"),
        ("ghub" + "x" * 28, "http://me:xxxx@127.0.0.1:99999", "is not a hub's URL"),
        ("ghub" + "x" * 28, "ftp://127.0.0.1:1", "is not a hub's URL"),
    ],
)
def test_a_mistake_with_a_token_or_a_url(gamehub, monkeypatch, token, server, complaint):
    monkeypatch.setenv("GAMEHUB_TOKEN", token)
    line = gamehub("play", "othello", "--bot", "random", "--server", server).complaint
    assert complaint in line
    assert "xxxx" not in line
