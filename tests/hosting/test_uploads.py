"""Handing in versions, and who may see what."""

import json

import pytest

from gamehub.bots import bundle
from gamehub.foundation.errors import Refused
from gamehub.hosting import routes
from gamehub.store import accounts, groups, versions
from tests.bots.test_bundle import zipped
from tests.hosting.scenes import Author, Runner
from tests.web.bots import Bot
from tests.web.client import Answer, fetch, request
from tests.web.pages import Browser


@pytest.fixture
def database_url(either_url):
    return either_url


def statuses(author):
    return [(each["status"], each["playing"]) for each in author.versions]


def logged_in(rig, name):
    browser = Browser(rig)
    browser.post("login", name=name, password="a password")

    def ask(path, body=None, **headers):
        data = body if isinstance(body, bytes) else json.dumps(body).encode()
        method, data = ("GET", b"") if body is None else ("POST", data)
        return fetch(rig, path, method, data, **browser.headers | headers)

    return ask


def test_a_version_that_fails_leaves_the_last_good_one_playing(ann, runner):
    answer = ann.upload()
    assert (answer.status, answer.json["version"], answer.json["status"]) == (202, 1, "testing")
    assert "No runner is connected" in answer.json["note"]
    (job,) = runner.poll()
    assert runner.ask("GET", f"/api/runner/jobs/{job['key']}/sources/0").body == b"// a bot"
    runner.report(job, done=True, passed=True, logs={"0": f"\0 {ann.token}"})
    assert ann.ask("GET", "/api/bots/race/1").json["log"] == "\ufffd [token]"
    ann.hand_in(runner, passed=False)
    assert statuses(ann) == [("ready", True), ("failed", False)]


def test_an_upload_outlasts_a_crash_before_its_test(start, rig, ann):
    ann.upload()
    rig.crash()
    ann.rig = start()
    Runner(ann.rig).work()
    assert statuses(ann) == [("ready", True)]


@pytest.mark.parametrize(
    ("name", "source", "problem"),
    [
        ("", b"x", "give the file's name"),
        ("notes.txt", b"x", "is not one .py"),
        ("it.zip", zipped({"../bot.py": ""}), "leaves its folder"),
        ("it.zip", zipped({"bot.toml": "run = 3"}), "Expected `str`"),
        ("it.zip", zipped({"bot.toml": "run = 'x'\nspeaks = 'tcp'"}), "use lines, gtp, protocol"),
        ("it.zip", zipped({"bot.toml": "run = 'x'\nspeaks = 'gtp'"}), "has no GTP engines"),
        ("it.zip", zipped({"bot.toml": "run = 'x'\nspeaks = 'protocol'"}), "cannot be hosted"),
    ],
    ids=range(7),
)
def test_what_is_no_bot_gets_one_line_and_makes_no_version(ann, name, source, problem):
    answer = ann.upload(source, name)
    assert (answer.status, ann.versions) == (400, [])
    assert problem in answer.json["error"]


def test_a_long_upload_is_taken_whole_and_a_longer_is_refused_by_its_head(rig, ann):
    assert ann.upload(b"\r\n\r\n" * (bundle.LARGEST // 4)).json["size"] == bundle.LARGEST
    head = request("POST", "/api/bots/race", Content_Length=bundle.LARGEST + 1)
    assert Answer(rig.connect("web").ask(head)).status == 413
    assert ann.ask("POST", "/api/play/race", bytes(100_000)).status == 413


def test_one_address_cannot_fill_the_memory_with_unfinished_uploads(rig):
    head = request("POST", "/api/bots/race", Content_Length=bundle.LARGEST)
    pests = [rig.connect("web", "192.0.2.1") for _ in range(8)]
    assert [bool(each.ask(head)) for each in pests] == [False] * 6 + [True] * 2
    assert not rig.connect("web", "192.0.2.2").ask(head)
    pests[0].disconnect()
    assert not rig.connect("web", "192.0.2.1").ask(head)


def test_queued_tests_and_uploads_are_limited(ann, ben, runner):
    assert [ann.upload().status for _ in range(4)] == [202, 202, 202, 409]
    runner.work()
    for _ in range(routes.CHANGES_AN_HOUR - 4):
        ann.hand_in(runner)
    assert (ann.upload().status, ben.upload().status) == (429, 202)


def test_old_sources_go_but_not_the_one_that_plays(rig, ann, runner, monkeypatch):
    monkeypatch.setattr(versions, "KEPT_VERSIONS", 2)
    for passed in (True, True, False, False):
        ann.hand_in(runner, passed)
        rig.advance(1)
    assert [each["kept"] for each in ann.versions] == [False, True, False, True]


def test_only_a_submit_token_uploads_and_it_works_over_http_alone(rig, ann):
    with pytest.raises(Refused, match="over HTTP only"):
        rig.run(rig.hub.accounts.by_token(ann.token))
    assert ann.look().status == 200
    ann.token = ann.playing_token
    assert (ann.upload().status, ann.ask("GET", "/api/bots/race").status) == (403, 403)


@pytest.mark.parametrize(
    ("uploaders", "expected"), [("groups", [403, 202, 202]), ("nobody", [403] * 3)]
)
def test_the_operator_says_who_may_upload(start, uploaders, expected):
    rig = start(hosting={"uploaders": uploaders})
    stranger, member, teacher = (Author(rig, name) for name in ("ann", "ben", "cy"))
    rig.run(rig.hub.store.write(groups.add, "4b", member.identity, groups.Fingerprint("", "", "")))
    rig.run(rig.hub.store.write(accounts.set_moderator, "cy", True))
    assert [each.upload().status for each in (stranger, member, teacher)] == expected


def test_source_and_logs_are_for_the_author_and_the_organisers(rig, ann, ben, runner):
    ann.hand_in(runner)
    match = Bot(rig, "cy").look(against="ann.bot", seat=1).json["match"]
    (job,) = runner.poll()
    runner.report(job, logs={"0": "hello"}, turn={"ply": 0, "seat": 0, "failure": "left"})
    runner.report(job, done=True)
    assert ann.ask("GET", f"/api/matches/{match}/log").body == b"hello"
    paths = f"/data/matches/{match}/log", "/data/bots/race/1/source?bot=ann.bot"
    as_ben = logged_in(rig, "ben")
    assert [as_ben(path).status for path in paths] == [403, 403]
    assert [fetch(rig, path).status for path in paths] == [403, 403]
    rig.run(rig.hub.store.write(accounts.set_moderator, "ben", True))
    assert [as_ben(path).body for path in paths] == [b'{"log":"hello"}', b"// a bot"]
    assert as_ben("/data/bots/race/1/restore?bot=ann.bot", {}).status == 403


def test_another_site_cannot_upload_with_a_visitors_cookie(rig, ann):
    ask = logged_in(rig, "ann")
    assert ask("/data/bots/race?name=a.js", b"x", Origin="http://other.test").status == 403
    assert ask("/api/bots/race?name=a.js", b"x").status == 401
    assert ask("/data/bots/race?name=a.js", b"x").status == 202


def test_an_author_goes_back_and_compares(rig, runner):
    ann = Author(rig, "ann", "connect4")
    ask = logged_in(rig, "ann")
    ann.hand_in(runner, source=b"good")
    ann.hand_in(runner, source=b"bad")
    assert ask("/data/bots/connect4/1/restore", {}).json == {"version": 3}
    assert statuses(ann) == [("ready", False), ("ready", False), ("ready", True)]
    assert ask("/data/bots/connect4/3/compare", {"against": 2}).status == 200
    bad = rig.read(versions.of, ann.identity.bot, "connect4")[1].digest
    runner.work(
        lambda job, seat, it: None if job["seats"][seat]["digest"] == bad else next(it.moves())
    )
    found = ask("/data/bots/connect4/3/results").json
    assert found["records"] == [{"opponent": "version 2", "wins": 20, "draws": 0, "losses": 0}]
    assert found["comparison"]["verdict"].endswith(
        "20 won, 0 drawn, 0 lost. This version is better."
    )
    played = fetch(rig, "/api/matches").json["matches"]
    assert {(each["opening"], each["rated"]) for each in played} == {(6, False)}
    assert fetch(rig, "/api/tournaments").json["tournaments"] == []


def test_a_bots_name_is_its_own_only_once_it_has_been_handed_in(rig, ann, runner):
    assert not rig.run(rig.hub.accounts.identify("race", "Ann.bot")).verified
    ann.hand_in(runner)
    with pytest.raises(Refused, match="belongs to somebody else"):
        rig.run(rig.hub.accounts.identify("race", "Ann.bot"))
    assert fetch(rig, "/data/player?name=ANN.bot").json["kind"] == "hosted"


def test_a_removed_account_takes_its_bot_with_it(rig, ann, ben, runner):
    ann.hand_in(runner)
    match = ben.look(against="ann.bot").json["match"]
    rig.run(rig.hub.store.write(accounts.remove, "ann"))
    rig.run(rig.hub.moderation.refresh())
    assert fetch(rig, f"/api/matches/{match}").json["status"] == "interrupted"
    assert fetch(rig, "/data/hosted/race").json["names"] == []
    assert Author(rig, "ann").versions == []
