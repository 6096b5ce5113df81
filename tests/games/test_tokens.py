"""Tokens and names on the four protocols that have no password."""

import random

import pytest

from gamehub.store import accounts, tokens
from tests.games.dialects import DIALECTS, Party
from tests.hub.scenes import stored
from tests.store.samples import contents


@pytest.fixture(params=DIALECTS)
def party(request, start_hub):
    return Party(start_hub, request.param)


def slips(token):
    """The token as it is, and as a hasty hand would paste it."""
    whole = [token, f"my token is {token}!", f'"{token}"', token.upper(), f"x{token}x"]
    return [*whole, token[:-1], token[1:], f"{token[:15]} {token[15:]}", token[:9] + token[10:]]


def test_a_token_logs_in_and_only_its_own_connection_sees_it(party):
    token = party.account("Alice")
    alice, bob = party.join(token), party.join("bob")
    room = party.pair(alice, bob)
    party.play(room, 1000)
    own, other = alice.read(), bob.read()
    assert (token.encode() in own, b"Alice" in own) == (True, False)
    assert (b"ghub" in other, b"Alice" in other) == (False, True)
    match = stored(party.rig, room.id)
    seat = match["players"][0]
    assert (match["rated"], seat["name"], seat["verified"]) == (True, "Alice", True)


def test_a_token_with_a_slip_is_no_name(party):
    token = party.account("Alice")
    for typed in [*slips(token)[1:], "ghub" + "0" * 28]:
        party.join(typed)
    assert party.verified == []
    assert [each for each in party.lobby.players if token[4:9] in each.name.lower()] == []


@pytest.mark.parametrize("seed", range(4))
def test_a_token_goes_no_further_whatever_its_owner_types(party, log, seed):
    chance, dialect, token = random.Random(seed), party.dialect, party.account("Alice")
    observer = party.rig.enter(dialect.game, "watcher")
    party.lobby.observers.add(observer.listener)
    bob, alice, tables = party.join("bob"), party.join(token), []
    lines = [*dialect.echoes, dialect.chat, dialect.chat, dialect.login, dialect.ready, "$"]
    party.say(alice, dialect.chat, token)
    for _ in range(120):
        if alice.closed or chance.random() < 0.05:
            alice.disconnect()
            alice = party.join(chance.choice([token, *slips(token)]))
        if party.lobby.players.named("bob") is None:
            party.say(bob, dialect.login, "bob")
        party.say(alice, chance.choice(lines), chance.choice([token, *slips(token)]))
        tables += [
            (getattr(each, "title", ""), getattr(each, "queue", "")) for each in party.lobby.tables
        ]
        if chance.random() < 0.1 and (room := party.pair(alice, bob)):
            party.play(room, 2)
    heard = bob.read().decode("latin-1")
    said = [getattr(event, "text", "") for event in observer.listener]
    assert "[token]" in heard
    elsewhere = f"{heard} {said} {tables} {log.text()} {contents(party.rig.hub.store.database)}"
    pieces = [token[start : start + 10] for start in range(4, 23)]
    assert [piece for piece in pieces if piece in elsewhere.lower()] == []


@pytest.mark.parametrize("lapse", ["revoke", "remove"])
def test_a_lapsed_token_is_disconnected_and_has_left_its_match(party, lapse):
    token = party.account("Alice")
    alice, bob = party.join(token), party.join("bob")
    room = party.pair(alice, bob)
    if lapse == "revoke":
        party.write(tokens.revoke, room.match.players[0], 1)
    else:
        party.write(accounts.remove, "Alice")
    assert (alice.closed, bob.closed, room.steps[0].departure) == (True, False, "left")
    party.join(token)
    assert party.verified == []


def test_a_newer_login_takes_over_from_one_that_hangs(party):
    token = party.account("Alice")
    hung = party.join(token)
    party.say(hung, party.dialect.ready)
    hung.transport.producer.pauseProducing()
    fresh = party.join(token)
    assert (hung.closed, fresh.closed, party.verified) == (True, False, ["Alice"])
    party.play(room := party.pair(fresh, party.join("bob")), 1000)
    assert (room.match.players[0].name, room.steps[-1].departure) == ("Alice", None)
    assert token.encode() in fresh.read()


def test_a_newer_login_leaves_a_match_alone(party):
    token = party.account("Alice")
    room = party.pair(alice := party.join(token), party.join("bob"))
    party.join(token)
    assert (alice.closed, room.live) == (False, True)
    assert len(party.verified) == (2 if party.dialect.game == "blokus" else 1)


def test_whoever_proves_a_name_takes_it(party):
    squatter = party.join("Dave")
    party.join(party.account("Dave"))
    assert (squatter.closed, party.verified) == (True, ["Dave"])


def test_a_squatter_finishes_its_match_first(party):
    squatter = party.join("Dave")
    room = party.pair(squatter, party.join("bob"))
    party.join(party.account("Dave"))
    assert (squatter.closed, party.verified) == (False, ["Dave"])
    party.play(room, 1000)
    party.rig.advance(1)
    assert (room.match.players[0].verified, room.steps[-1].departure) == (False, None)
    assert [each.identity.verified for each in party.lobby.players if each.name == "Dave"] == [True]


@pytest.mark.parametrize("name", ["\N{CYRILLIC CAPITAL LETTER A}lice", "AIice", "Ali\u200bce"])
def test_a_name_that_is_drawn_like_an_account_s_is_not_had(party, name):
    party.account("Alice")
    party.join(name)
    party.join("Алиса")
    assert [each.name for each in party.lobby.players if each.identity.kind != "guest"] == ["Алиса"]


@pytest.mark.parametrize("game", DIALECTS)
def test_where_accounts_are_required_only_tokens_play(start_hub, game):
    party = Party(start_hub, game, accounts={"required": True})
    assert party.pair(party.join("ann"), party.join("bob")) is None
    room = party.pair(party.join(party.account("Cy")), party.join(party.account("Di")))
    assert [each.name for each in room.seats] == ["Cy", "Di"]
