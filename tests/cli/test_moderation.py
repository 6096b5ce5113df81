"""The commands for tokens, bans, mutes and moderators, beside a running hub."""

import re
import time

import pytest

from gamehub.store import audit
from gamehub.store.accounts import is_moderator
from tests.harness import Rig


@pytest.fixture
def run(gamehub, config):
    gamehub("account", "add", "Ann", "-c", config, stdin=b"secret")
    return lambda line, *more: gamehub(*line.split(), *more, "-c", config, stdin=b"another")


@pytest.fixture
def rig(run, database_url, log):
    # The command dates a ban by the real clock.
    rig = Rig(database_url, ["othello"], {"othello": {"reply_delay": 0}}, now=time.time())
    yield rig
    rig.stop()


def log_in(rig, name, address="127.0.0.1"):
    client = rig.connect("othello", address)
    client.answer = client.ask(b"HELLO~x~CHAT\nLOGIN~%b\n" % name.encode()).splitlines()[-1]
    return client


def test_a_token_is_printed_alone_and_listed_without_its_secret(run):
    status, out, err = run("token add ann --label laptop")
    assert (status, err) == (0, "")
    assert re.fullmatch(r"ghub[a-z0-9]{28}\n", out)
    run("token add ann")
    when = r"[\d-]{10} \d\d:\d\d UTC"
    assert re.fullmatch(f"1\t{when}\tlaptop\n2\t{when}\n", run("token list ANN").out)


@pytest.mark.parametrize("which", ["{token}", "ann {token}", "1", "ann 1", "ann all"])
def test_a_revoked_token_is_disconnected(run, rig, which):
    token = run("token add ann").out.strip()
    client = log_in(rig, token)
    assert client.answer == b"LOGIN"
    assert run("token revoke " + which.format(token=token)).out == "Revoked token 1 of Ann.\n"
    rig.advance(1)
    assert (client.read(), client.closed) == (b"ERROR~Your token has been revoked.\n", True)
    assert log_in(rig, token).answer == b"ALREADYLOGGEDIN"


def test_a_removed_account_is_disconnected(run, rig):
    client = log_in(rig, run("token add ann").out.strip())
    run("account remove ann")
    rig.advance(1)
    assert (client.read(), client.closed) == (b"ERROR~The account has been removed.\n", True)


def test_a_ban_and_its_end(run, rig):
    pest, other = log_in(rig, "Pest"), log_in(rig, "other", "192.0.2.9")
    assert run("ban pest --reason", "too loud").out == "pest is banned.\n"
    rig.advance(1)
    assert (pest.read(), pest.closed) == (b"ERROR~You are banned: too loud\n", True)
    assert run("ban 192.0.2.1/24 --for 2h").out.startswith("192.0.2.0/24 is banned until 20")
    assert run("bans").out.splitlines()[1] == "ban\tpest\tno end\t(operator)\ttoo loud"
    assert run("unban PEST").status == 0
    rig.advance(1)
    assert other.closed
    assert log_in(rig, "Pest").answer == b"LOGIN"
    rig.advance(7100)
    assert rig.connect("othello", "192.0.2.200").read().startswith(b"ERROR~You are banned until")
    rig.advance(200)
    assert log_in(rig, "other", "192.0.2.9").answer == b"LOGIN"


def test_a_mute_and_a_kick(run, rig):
    pest, other = log_in(rig, "Pest"), log_in(rig, "other")
    run("mute pest")
    rig.advance(1)
    assert (pest.ask(b"CHAT~boo\n"), other.read()) == (b"ERROR~You are muted.\n", b"")
    run("unmute pest")
    rig.advance(1)
    assert (pest.ask(b"CHAT~sorry\n"), other.read()) == (b"", b"CHAT~Pest~sorry\n")
    run("kick pest")
    rig.advance(1)
    assert (pest.read(), pest.closed) == (b"ERROR~A moderator has disconnected you.\n", True)
    assert log_in(rig, "Pest").answer == b"LOGIN"


@pytest.mark.parametrize("command", ["ban", "mute", "kick"])
def test_a_name_that_the_hub_never_saw_gets_a_warning(run, command):
    warning = "No account and no past player is called Anm; check the spelling.\n"
    status, _, err = run(f"{command} Anm")
    assert (status, err) == (0, warning)
    assert run(f"{command} ann").err == ""


def test_an_entrant_who_has_never_come_is_no_mistyped_name(run):
    assert run("tournament create othello --format round-robin --players ann,Ben").status == 0
    assert run("ban ben").err == ""


def test_promotion_holds_at_once_and_is_logged(run, rig):
    ann = rig.run(rig.hub.accounts.find("ann")).identity
    assert run("account promote ann").out == "Ann is now a moderator.\n"
    assert rig.read(is_moderator, ann)
    run("account demote ann")
    assert not rig.read(is_moderator, ann)
    assert [entry[2:5] for entry in rig.read(audit.newest)] == [
        ("(operator)", "demote", "Ann"),
        ("(operator)", "promote", "Ann"),
    ]


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("ban 127.0.0.1", "includes this machine"),
        ("ban localhost", "includes this machine"),
        ("ban ::1", "includes this machine"),
        ("ban ::ffff:127.0.0.1", "includes this machine"),
        ("ban 0.0.0.0/0", "includes this machine"),
        ("ban 192.0.2.300", "is no address or network"),
        ("ban pest --for soon", "A duration is a number"),
        ("ban pest --for 0s", "more than nothing"),
        ("ban HouseEasy", "is a house bot"),
        (f"ban ghub{'a' * 28}", "That is a token"),
        ("mute 192.0.2.1", "Only a name can be muted"),
        ("unban pest", "There is no ban of pest."),
        ("token add ben", "There is no account called ben."),
        (f"token list ghub{'a' * 28}", "There is no account called [token]."),
        ("token revoke ann", "give the token"),
        ("token revoke ann 7", "Ann has no such token"),
        (f"token revoke ghub{'a' * 28}", "the hub has no such token"),
        ("account promote ben", "There is no account called ben."),
    ],
)
def test_a_mistake_is_one_line_and_changes_nothing(run, line, complaint):
    assert complaint in run(line).complaint
    assert run("bans").out == ""


def test_this_machine_can_be_banned_on_purpose(run, rig):
    run("ban 127.0.0.1 --force")
    rig.advance(1)
    assert rig.connect("othello").closed
