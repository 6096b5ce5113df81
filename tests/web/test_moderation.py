"""The account's and the moderator's routes, as each kind of user finds them."""

import json

import pytest

from gamehub.store import accounts
from tests.web.bots import Bot, pair
from tests.web.client import ORIGIN, fetch
from tests.web.pages import Browser

PASSWORD = "open sesame"
MODERATORS = {
    "/data/moderation": None,
    "/data/moderation/log": None,
    "/data/moderation/ban": {"who": "ann"},
    "/data/moderation/unban": {"who": "pest"},
    "/data/moderation/mute": {"who": "ann"},
    "/data/moderation/unmute": {"who": "pest"},
    "/data/moderation/kick": {"who": "ann"},
    "/data/moderation/password": {"who": "ann"},
    "/data/moderation/stop": {"match": 1},
}
MEMBERS = {
    "/data/account": None,
    "/data/account/add-token": {"label": "x"},
    "/data/account/revoke-token": {"id": 1},
}


def member(rig, name, moderator=False):
    browser = Browser(rig)
    assert browser.post("register", name=name, password=PASSWORD).status == 200
    promote(rig, name, moderator)
    return browser


def promote(rig, name, moderator):
    rig.run(rig.hub.store.write(accounts.set_moderator, name, moderator))


def ask(rig, path, form=None, **headers):
    if form is None:
        return fetch(rig, path, **headers)
    return fetch(rig, path, "POST", json.dumps(form).encode(), **{"Origin": ORIGIN} | headers)


def do(browser, path, form=None):
    return ask(browser.rig, f"/data/{path}", form, Cookie=browser.cookie)


@pytest.fixture
def boss(rig):
    return member(rig, "boss", moderator=True)


def test_no_route_is_left_out_of_these_tests(rig):
    routes = rig.hub.getServiceNamed("web").site.routes
    rules = {rule.rule for each in routes for rule in each.router.url_map.iter_rules()}
    plain = {rule for rule in rules if rule.startswith(("/data/moderation", "/data/account"))}
    assert plain - {*MODERATORS, *MEMBERS} == {
        "/data/moderation/<any(ban, unban, mute, unmute, kick):deed>"
    }


@pytest.mark.parametrize(("path", "form"), MODERATORS.items())
def test_only_a_moderator_moderates(rig, boss, path, form):
    assert pair(Bot(rig, "ann"), Bot(rig, "bob")) == 1
    member(rig, "pest")
    for deed in ("ban", "mute"):
        do(boss, f"moderation/{deed}", {"who": "pest"})
    former, banned, gone = (member(rig, name, True) for name in ("former", "banned", "gone"))
    promote(rig, "former", False)
    promote(rig, "banned", False)
    do(boss, "moderation/ban", {"who": "banned"})
    promote(rig, "banned", True)
    stale = gone.cookie
    gone.post("logout")
    token = do(boss, "account/add-token", {}).json["secret"]
    others = [
        {},
        {"Cookie": Browser(rig).cookie},
        {"Cookie": member(rig, "plain").cookie},
        {"Cookie": former.cookie},
        {"Cookie": banned.cookie},
        {"Cookie": stale},
        {"Cookie": f"gamehub={token}", "Authorization": f"Bearer {token}"},
    ]
    if form is not None:
        others += [{"Cookie": boss.cookie, "Origin": each} for each in ("http://other.test", None)]
    before = do(boss, "moderation/log").json
    assert [ask(rig, path, form, **headers).status for headers in others] == [403] * len(others)
    assert do(boss, "moderation/log").json == before
    assert rig.hub.rooms.get(1) is not None
    assert ask(rig, path, form, Cookie=boss.cookie).status == 200
    assert (do(boss, "moderation/log").json == before) == (form is None)


@pytest.mark.parametrize(("path", "form"), MEMBERS.items())
def test_only_its_own_browser_keeps_an_accounts_tokens(rig, path, form):
    ann = member(rig, "ann")
    token = do(ann, "account/add-token", {}).json["secret"]
    for headers in ({}, {"Cookie": Browser(rig).cookie}, {"Authorization": f"Bearer {token}"}):
        assert ask(rig, path, form, **headers).status == 403
    if form is not None:
        assert ask(rig, path, form, Cookie=ann.cookie, Origin="http://other.test").status == 403
    ask(rig, path, form, Cookie=member(rig, "bob", moderator=True).cookie)
    assert [each["id"] for each in do(ann, "account").json["tokens"]] == [1]
    assert ask(rig, path, form, Cookie=ann.cookie).status == 200


def test_a_token_is_shown_once_and_plays_until_it_is_revoked(rig):
    ann = member(rig, "ann")
    made = do(ann, "account/add-token", {"label": " laptop "}).json
    bearer = {"Authorization": f"Bearer {made.pop('secret')}"}
    assert made["label"] == "laptop"
    assert do(ann, "account").json == {"tokens": [made], "groups": [], "moderator": False}
    assert fetch(rig, "/api/play/race", **bearer).json["name"] == "ann"
    do(ann, "account/revoke-token", {"id": made["id"]})
    assert fetch(rig, "/api/play/race", **bearer).status == 401


def test_who_is_on_and_from_where(rig, boss):
    guest = Browser(rig, "192.0.2.7")
    guest.open()
    rig.enter("race", "eve", address="198.51.100.1")
    rig.enter("othello", "eve", address="198.51.100.1")
    assert do(boss, "moderation").json["people"]["items"] == [
        {"name": "eve", "kind": "name", "address": "198.51.100.1", "places": ["othello", "race"]},
        {"name": guest.name, "kind": "guest", "address": "192.0.2.7", "places": ["web"]},
    ]
    for sought in ("EV", "198.51"):
        assert do(boss, f"moderation?find={sought}").json["people"]["total"] == 1


def test_a_stopped_match_is_unrated_and_logged(rig, boss):
    ann, bob = Bot(rig, "ann"), Bot(rig, "bob")
    match = pair(ann, bob)
    ann.move(match, 0, 1), bob.move(match, 1, 1)
    assert do(boss, "moderation?find=bob").json["matches"]["items"][0]["id"] == match
    assert do(boss, "moderation/stop", {"match": match, "reason": "a trial"}).status == 200
    stored = fetch(rig, f"/api/matches/{match}").json
    assert (stored["status"], stored["rated"]) == ("interrupted", False)
    assert ann.sees("status", "result") == ("finished", None)
    (entry,) = do(boss, "moderation/log").json["entries"]
    assert [entry[key] for key in ("by", "action", "target", "detail")] == [
        *("boss", "stop", "match 1", "a trial")
    ]
    assert do(boss, "moderation/stop", {"match": match}).status == 409


def test_a_moderator_cannot_stop_a_match_that_it_is_losing(rig, boss):
    match = boss.open().do("queue", game="race")
    Bot(rig, "ann").look()
    assert do(boss, "moderation/stop", {"match": match}).status == 403


def test_a_reset_password_logs_the_old_one_out(rig, boss, log):
    ann = member(rig, "ann")
    tab = ann.open()
    password = do(boss, "moderation/password", {"who": "ann"}).json["password"]
    assert (tab.client.closed, do(ann, "account").status) == (True, 403)
    assert ann.post("login", name="ann", password=password).status == 200
    assert password not in log.text() + do(boss, "moderation/log").body.decode()


def test_a_banned_name_is_told_why_until_the_ban_ends(rig, boss):
    ann = member(rig, "ann")
    tab = ann.open()
    do(boss, "moderation/ban", {"who": "ann", "duration": "2h", "reason": "rude"})
    assert (tab.client.closed, ann.knock()[1]) == (True, 403)
    for answer in (ann.post("start"), ann.post("login", name="ann", password=PASSWORD)):
        assert answer.status == 403
        assert answer.json["error"] == "You are banned until 2027-01-15 10:00:00 UTC: rude"
    rig.advance(7201)
    assert ann.knock()[1] == 101


def test_a_banned_address_is_refused_also_behind_a_proxy(start_web):
    rig = start_web(web={"trusted_proxies": ["10.0.0.1"]})
    boss = member(rig, "boss", moderator=True)
    assert do(boss, "moderation/ban", {"who": "127.0.0.0/8"}).status == 403
    assert do(boss, "moderation/ban", {"who": "192.0.2.0/24", "duration": "soon"}).status == 400
    do(boss, "moderation/ban", {"who": "192.0.2.0/24"})
    assert fetch(rig, "/", address="192.0.2.7").json == {"error": "You are banned."}
    for client, status in [("192.0.2.7", 403), ("198.51.100.1", 200)]:
        assert fetch(rig, "/", address="10.0.0.1", X_Forwarded_For=client).status == status


def test_a_new_password_has_eight_characters_but_an_old_one_need_not(rig):
    ann = Browser(rig)
    assert "at least 8" in ann.post("register", name="ann", password="1234567").json["error"]
    rig.run(rig.hub.accounts.register("ann", "x"))
    assert ann.post("login", name="ann", password="x").status == 200
    assert "at least 8" in ann.post("password", old="x", new="1234567").json["error"]
    assert ann.post("password", old="x", new="12345678").status == 200


@pytest.mark.parametrize("deed", ["kick", "ban", "mute"])
def test_a_name_that_is_nobodys_is_refused(rig, boss, deed):
    rig.enter("race", "eve")
    answer = do(boss, f"moderation/{deed}", {"who": "evee"})
    assert "Nobody is called evee" in answer.json["error"]
    assert do(boss, "moderation/log").json["entries"] == []
    assert do(boss, f"moderation/{deed}", {"who": "eve"}).status == 200


def test_an_absent_account_can_be_banned_but_not_kicked(rig, boss):
    member(rig, "ann")
    assert do(boss, "moderation/kick", {"who": "ann"}).json["error"] == "ann is not connected."
    assert do(boss, "moderation/ban", {"who": "ann"}).status == 200


def test_a_banned_account_can_log_out_and_leave_the_browser_to_a_guest(rig, boss):
    ann = member(rig, "ann")
    do(boss, "moderation/ban", {"who": "ann"})
    assert [ann.post(each).status for each in ("start", "logout", "start")] == [403, 200, 200]
