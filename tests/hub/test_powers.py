"""What a moderator may not do, by each route that there is."""

import json

import pytest

from gamehub.store import accounts, addresses
from gamehub.tournaments import entries
from tests.harness import Inbox
from tests.hub.race import GAMES
from tests.tournaments.scenes import Venue
from tests.web.client import ORIGIN, fetch
from tests.web.pages import Browser


class Member(Browser):
    def __init__(self, rig, name, address, moderator=True):
        super().__init__(rig, address)
        assert self.post("register", name=name, password="a password").status == 200
        self.identity = rig.run(rig.hub.store.write(accounts.set_moderator, name, moderator))[0]

    def do(self, path, **form):
        body, headers = json.dumps(form).encode(), {"Origin": ORIGIN, "Cookie": self.cookie}
        return fetch(self.rig, f"/data/{path}", "POST", body, address=self.address, **headers)

    def refusal(self, path, **form):
        answer = self.do(path, **form)
        assert answer.status == 403
        return answer.json["error"]


@pytest.fixture
def database_url(either_url):
    return either_url


@pytest.fixture
def rig(start_hub):
    return start_hub("web", "tournaments", games=GAMES)


@pytest.fixture
def boss(rig):
    return Member(rig, "Boss", "198.51.100.1")


@pytest.fixture
def ann(rig):
    return Member(rig, "Ann", "192.0.2.7")


@pytest.mark.parametrize("deed", ["ban", "unban", "mute", "unmute", "kick", "password"])
def test_no_deed_reaches_a_moderator(boss, ann, deed):
    for who in ("Ann", " a_n_n "):
        refusal = boss.refusal(f"moderation/{deed}", who=who)
        assert refusal == "Ann is a moderator; ask the operator."


@pytest.mark.parametrize("who", ["192.0.2.7", "192.0.2.0/24", "192.0.0.0/8", "::ffff:192.0.2.7"])
def test_nor_does_a_ban_of_her_address_while_she_is_away(boss, ann, who):
    ann.post("logout")
    assert boss.refusal("moderation/ban", who=who).startswith("Ann is a moderator who uses")
    assert boss.do("moderation/ban", who="192.0.2.8").status == 200
    assert ann.post("login", name="Ann", password="a password").status == 200


def test_every_address_that_she_uses_is_spared(rig, boss, ann):
    ann.address = "2001:db8::1"
    ann.post("start")
    rig.hub.lobbies["race"].enter(ann.identity, Inbox(), address="203.0.113.5")
    for who in ("192.0.2.7", "2001:db8::2", "203.0.113.5", boss.address):
        assert "is a moderator who uses" in boss.refusal("moderation/ban", who=who)


def test_only_the_latest_addresses_of_an_account_are_kept(rig, ann):
    for number in range(7):
        rig.advance(1)
        ann.address = f"203.0.113.{number}"
        ann.post("start")
    kept = sorted(address for _, address in rig.read(addresses.of, [ann.identity]))
    assert kept == [f"203.0.113.{number}" for number in range(2, 7)]
    rig.run(rig.hub.store.write(accounts.remove, "Ann"))
    assert rig.read(addresses.of, [ann.identity]) == []


def test_a_moderator_cannot_win_by_sending_its_opponent_away(rig, boss, ann):
    pest = Member(rig, "Pest", "203.0.113.5", moderator=False)
    match = boss.open().do("queue", game="race")
    pest.open().do("queue", game="race")
    for deed in ("kick", "ban", "password"):
        assert "Pest, who is your opponent" in boss.refusal(f"moderation/{deed}", who="pest")
    assert "your opponent" in boss.refusal("moderation/ban", who="203.0.113.0/24")
    assert "a match of your own" in boss.refusal("moderation/stop", match=match)
    assert boss.do("moderation/mute", who="pest").status == 200
    assert rig.hub.rooms.get(match).live
    assert ann.do("moderation/kick", who="pest").status == 200
    assert boss.do("moderation/ban", who="pest").status == 200


def test_a_moderator_does_not_referee_its_own_pairings(rig, boss, ann):
    venue = Venue(rig)
    venue.start("round-robin", "Boss ben cat", games=1)
    pairings = {each["number"]: each["players"] for each in venue.report["pairings"]}
    own = next(n for n, players in pairings.items() if {*players} == {"Boss", "ben"})
    other = next(n for n, players in pairings.items() if "Boss" not in players)
    for name in ("Boss", "draw", "nobody"):
        refusal = boss.refusal("tournaments/1/result", pairing=own, name=name, reason="mine")
        assert "a pairing of your own" in refusal
    assert "your opponent" in boss.refusal("tournaments/1/withdraw", name="ben")
    assert "your opponent" in boss.refusal("moderation/ban", who="ben")
    assert boss.do("tournaments/1/result", pairing=other, name="ben", reason="late").status == 200
    assert ann.do("tournaments/1/result", pairing=own, name="ben", reason="late").status == 200
    assert "your own" in boss.refusal("tournaments/1/replay", pairing=own, reason="I lost")
    assert venue.points == {"ben": 2, "Boss": 0, "cat": 0}
    assert boss.do("tournaments/1/withdraw", name="ben").status == 200


def test_an_entry_under_the_name_before_it_was_an_account_is_its_own_too(rig):
    Venue(rig).start("round-robin", "Boss ben")
    boss = Member(rig, "Boss", "198.51.100.1")
    assert "your own" in boss.refusal("tournaments/1/result", pairing=1, name="Boss", reason="x")


def test_a_moderator_does_not_undo_its_own_withdrawal(rig, boss, ann):
    venue = Venue(rig)
    venue.start("round-robin", "Boss ben cat")
    venue.order(entries.withdraw, "Boss", "cheating")
    assert "your own withdrawal" in boss.refusal("tournaments/1/admit", name="boss")
    assert ann.do("tournaments/1/admit", name="boss").status == 200
