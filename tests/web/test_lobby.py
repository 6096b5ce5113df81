"""Lobbies, tables, challenges and chat, from a page's socket."""

import json

import pytest

from gamehub.foundation.names import Kind
from tests.web.pages import Browser, frame_head


def names(people):
    return [person and person["name"] for person in people]


def test_a_lobby_lists_players_tables_and_matches_of_any_protocol(rig, ann):
    tables = rig.hub.lobbies["race"].tables
    for name in "xyz":
        rig.run(tables.queue(rig.enter("race", name)))
    tab = ann.open(game="race")
    rig.advance(1)
    lobby = tab.last("lobby")
    assert names(lobby["players"]) == [ann.name, "z", "y", "x"]
    assert [names(table["seats"]) for table in lobby["tables"]] == [["z", None]]
    assert [names(match["players"]) for match in lobby["matches"]] == [["x", "y"]]


def test_a_crowd_comes_as_two_bounded_updates_a_second(rig, ann):
    tab = ann.open(overview=True)
    assert len(tab.take("lobby")) == len(rig.hub.games)
    for number in range(250):
        rig.enter("race", f"p{number}")
        rig.advance(0.004)
    rig.advance(0.5)
    updates = tab.take("lobby")
    assert len(updates) == 3
    assert (len(updates[-1]["players"]), updates[-1]["totals"]["players"]) == (100, 250)


def test_a_visitor_is_in_a_lobby_while_it_looks_or_has_a_table_there(rig, ann):
    players = rig.hub.lobbies["race"].players
    tab = ann.open(game="race")
    table = tab.do("open", game="race")
    tab.do("view", overview=True)
    assert len(players) == 1
    assert [each["id"] for each in tab.last("agenda")["tables"]] == [table]
    tab.do("withdraw", game="race", table=table)
    tab.do("view", overview=True)
    assert len(players) == 0


def test_a_name_that_another_client_is_using_can_still_look(rig, ann):
    rig.enter("race", ann.name)
    tab = ann.open()
    assert "from another client" in tab.refusal("view", game="race")
    assert names(tab.last("lobby")["players"]) == [ann.name]


def test_a_tables_password_is_needed_and_never_shown(ann, bob):
    host, guest = ann.open(), bob.open(game="race")
    table = host.do("open", game="race", password="swordfish")
    guest.do("view", match=table)
    assert "swordfish" not in json.dumps(guest.heard + host.heard)
    assert guest.last("table")["locked"]
    assert guest.refusal("join", game="race", table=table) == "That is not the table's password."
    guest.do("join", game="race", table=table, password="swordfish")
    assert guest.last("match")["seat"] == 1
    assert host.last("started")["id"] == table


def test_guesses_at_a_tables_password_are_limited(ann, bob):
    table, guest = ann.open().do("open", game="race", password="x"), bob.open()
    for _ in range(5):
        guest.refusal("join", game="race", table=table, password="y")
    assert "wait a minute" in guest.refusal("join", game="race", table=table, password="x")


def test_a_page_follows_its_table_until_it_closes(rig, ann, bob):
    host = ann.open()
    table = host.do("open", game="race", options={"seats": 3})
    onlooker = bob.open(match=table)
    rig.enter("race", "HouseEasy", kind=Kind.BOT, capacity=9)
    fill = {"game": "race", "table": table, "bot": "HouseEasy"}
    assert onlooker.refusal("fill", **fill) == "Sit down at the table first."
    host.do("fill", **fill)
    assert names(onlooker.last("table")["seats"]) == [ann.name, "HouseEasy", None]
    host.do("withdraw", game="race", table=table)
    assert onlooker.take("missing")


def test_a_busy_computer_leaves_no_table_behind(rig, ann, bob):
    rig.enter("race", "HouseEasy", kind=Kind.BOT)
    ann.open().do("open", game="race", bot="HouseEasy")
    assert bob.open().refusal("open", game="race", bot="HouseEasy") == "HouseEasy is busy."
    assert list(rig.hub.lobbies["race"].tables) == []


def test_asking_twice_for_an_opponent_makes_one_table(ann):
    tab = ann.open()
    assert tab.do("queue", game="race") == tab.do("queue", game="race")


def test_a_challenge_is_declined_and_then_accepted(rig, ann, bob):
    host, guest = ann.open(game="race"), bob.open(game="race")
    opponent = rig.hub.lobbies["race"].players.named(bob.name).id
    for answer in ("withdraw", "accept"):
        host.do("challenge", game="race", player=opponent, first=False)
        (invitation,) = guest.last("agenda")["tables"]
        assert (invitation["host"], invitation["invited"]) == (ann.name, True)
        guest.do(answer, game="race", table=invitation["id"])
    assert host.last("notice")["text"] == f"{bob.name} has declined."
    assert [match["myTurn"] for match in guest.last("agenda")["matches"]] == [True]


def test_chat_goes_both_ways_and_is_limited(rig, ann, bob):
    other = rig.enter("race", "other")
    talker, passer_by = ann.open(game="race"), bob.open(overview=True)
    talker.do("say", game="race", text="one\ntwo")
    assert [said["text"] for said in talker.take("said")] == ["one two"]
    assert other.listener[-1].text == "one\ntwo"
    assert passer_by.take("said") == []
    lobby = rig.hub.lobbies["race"]
    lobby.chat.whisper(other, "\udcff psst", lobby.players.named(ann.name))
    assert talker.last("said") == {
        "type": "said",
        "scope": "private",
        "sender": {"name": "other", "kind": "name"},
        "text": "  psst",
    }
    for _ in range(19):
        talker.do("say", game="race", text="x", to=other.id)
    assert talker.refusal("say", game="race", text="x") == "You are chatting too fast."


def test_bad_commands_are_refused_one_by_one_and_the_socket_lives(ann):
    tab = ann.open()
    payloads = [
        b"nonsense",
        b"[" * 5000,
        b'{"do": "dance"}',
        b'{"do": "view", "game": "chess"}',
        b'{"do": "view", "match": "1"}',
        b'{"do": "move", "move": 1}',
        b'{"do": "queue", "game": "chess"}',
        b'{"do": "open", "game": "blokus", "options": {"size": 99}}',
        b'{"do": "open", "game": "race", "bot": "nobody"}',
        b'{"do": "open", "game": "race", "password": "\\ud800"}',
        b'{"do": "join", "game": "race", "table": 99999999999999999999999}',
        b'{"do": "resume", "game": "race", "match": 18446744073709551615}',
        b'{"do": "challenge", "game": "race", "player": -1}',
    ]
    tab.client.send(b"".join(frame_head(len(payload)) + payload for payload in payloads))
    assert len(tab.take("refused")) == len(payloads)
    tab.do("view", match=2**63)
    assert tab.take("missing")


@pytest.mark.parametrize(
    "data",
    [frame_head(65537), frame_head(65536, 0x01) + b" " * 65536 + frame_head(1, 0x80)],
    ids=["whole", "in fragments"],
)
def test_a_large_message_closes_the_socket_before_it_is_sent(ann, data):
    tab = ann.open()
    tab.client.send(data)
    assert tab.client.closed


def test_a_flood_of_commands_is_slowed_and_none_is_dropped(start_web):
    rig = start_web(limits={"command_rate": 2, "command_burst": 4})
    tab = Browser(rig).open()
    rig.advance(5)
    command = b'{"do": "resign"}'
    tab.client.send((frame_head(len(command)) + command) * 10)
    assert len(tab.take("refused")) == 4
    rig.advance(3)
    assert len(tab.take("refused")) == 6


def test_costly_commands_are_rationed_among_a_visitors_tabs(start_web):
    rig = start_web(web={"view_rate": 2, "view_burst": 8})
    ann = Browser(rig)
    tabs, command = [ann.open(), ann.open()], b'{"do": "view"}'
    for tab in tabs:
        tab.client.send((frame_head(len(command)) + command) * 6)
    assert [len(tab.take("done")) for tab in tabs] == [6, 2]
    rig.advance(1.01)
    assert [len(tab.take("done")) for tab in tabs] == [0, 2]


def test_a_page_that_never_reads_is_dropped(start_web):
    rig = start_web(limits={"unsent_output": 1000})
    deaf = Browser(rig).open()
    deaf.client.transport.producer.pauseProducing()
    for _ in range(5):
        deaf.send(b'{"do": "view", "overview": true}')
    rig.advance(rig.hub.limits.login_timeout)
    assert deaf.client.closed


def test_an_idle_page_is_not_timed_out(rig, ann):
    tab = ann.open(game="race")
    rig.advance(rig.hub.limits.login_timeout * 2)
    assert not tab.client.closed
