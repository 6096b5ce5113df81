"""Hosted bots in matches and tournaments, and the sharing of the runners."""

import pytest

from gamehub.foundation.errors import Refused
from gamehub.hosting import bots, dispatch
from gamehub.store import groups, runners, sanctions, tournaments
from gamehub.tournaments import organiser, terms
from tests.bots.test_bundle import zipped
from tests.hosting.scenes import Author, Runner
from tests.web.bots import Bot, heard
from tests.web.client import fetch, request

CLIENT = {"name": "it.zip", "source": zipped({"bot.toml": "run = 'x'\nspeaks = 'protocol'"})}


def match_of(rig, number):
    return fetch(rig, f"/api/matches/{number}").json


def hold(rig, players=(), game="race", format="round-robin", **form):
    """Create a tournament and start it."""
    hub = rig.hub
    form = terms.Form(game=game, format=terms.Format(format), players=list(players), wait=5, **form)
    draft = terms.read(form, hub.games, hub.config, 0)
    number = rig.run(hub.store.write(organiser.create, draft, form, hub.config))
    rig.run(hub.store.write(organiser.start, number, 0))
    rig.advance(1)
    return number


def test_a_bot_is_charged_what_its_runner_measures_and_no_waiting(rig, ann, ben, runner):
    ann.hand_in(runner)
    waiting = runner.await_work()
    match = ben.look(against="ann.bot", seat=1, clock="0.05+0").json["match"]
    (job,) = waiting()
    assert (job["names"], job["clock"]) == (["ann.bot", "ben"], "0.05+0")
    runner.stay(20)
    assert runner.report(job) == {"seconds": 3}
    runner.move(job, 0, 0, 1, spent=1.25)
    runner.move(job, 0, 0, 1, spent=1.25)
    news = runner.send("POST", f"/api/runner/jobs/{job['key']}?wait=5", {"known": 1})
    assert heard(news) is None
    ben.move(match, 1, 1)
    assert heard(news) == {"steps": [[1, 1, False]], "seconds": 1.75}
    assert runner.move(job, 2, 0, failure="timeout")["ranks"] == [1, 0]
    stored = match_of(rig, match)
    assert (stored["times"], stored["result"]["reason"]) == ([1250, 0], "timeout")
    assert [each["version"] for each in stored["players"]] == [1, None]
    board = fetch(rig, "/api/leaderboard/race").json["players"]
    assert [(each["name"], each["verified"]) for each in board] == [
        ("ben", True),
        ("ann.bot", True),
    ]


def test_no_move_has_more_than_the_operator_allows(ann, ben, runner):
    ann.hand_in(runner)
    ben.look(against="ann.bot", seat=1, clock="1000+0")
    assert runner.report(*runner.poll()) == {"seconds": 30}


def test_a_runners_token_opens_only_the_work_that_it_was_given(rig, ann, ben, runner):
    ann.hand_in(runner)
    match = ben.look(against="ann.bot", seat=1).json["match"]
    (job,) = runner.poll()
    path, other = f"/api/runner/jobs/{job['key']}", Runner(rig, "other")
    assert other.ask("GET", f"{path}/sources/0").status == 404
    assert other.ask("POST", path, {}).status == 404
    assert ann.ask("GET", f"{path}/sources/0").status == 401
    assert runner.ask("GET", f"{path}/sources/1").status == 404
    assert runner.ask("GET", "/api/bots/race").status == 401
    runner.move(job, 0, 0, 1)
    assert runner.move(job, 1, 1, failure="resigned") == {"error": "That seat is not this job's."}
    rig.run(rig.hub.store.write(runners.remove, "one"))
    rig.run(rig.hub.moderation.refresh())
    assert runner.ask("POST", path, {}).status == 401
    assert match_of(rig, match)["status"] == "playing"


def test_a_silent_runners_match_goes_on_elsewhere_and_its_late_move_is_refused(
    rig, ann, ben, runner
):
    ann.hand_in(runner)
    match = ben.look(against="ann.bot").json["match"]
    ben.move(match, 0, 1)
    (first,), other = runner.poll(), Runner(rig, "other")
    other.stay(dispatch.LEASE + 5)
    (second,) = other.holding.values()
    assert "error" in runner.move(first, 1, 1, 2)
    assert other.report(second)["steps"] == [[0, 1, False]]
    other.move(second, 1, 1, 1)
    assert match_of(rig, match)["moves"] == [1, 1]


def test_with_no_runner_a_challenge_is_refused_and_a_match_is_held(rig, ann, ben, runner):
    ann.hand_in(runner)
    match = ben.look(against="ann.bot", seat=1).json["match"]
    waiting = ben.wait(60)
    rig.advance(50)
    assert "No runner" in Bot(rig, "cy").look(against="ann.bot").json["error"]
    waiting.disconnect()
    ben.wait(60)
    rig.advance(bots.STRANDED_AFTER - 20)
    assert match_of(rig, match)["status"] == "held"


def test_a_banned_authors_bot_does_not_play(rig, ann, ben, runner):
    ann.hand_in(runner)
    rig.run(rig.hub.store.write(sanctions.impose, "op", 0, sanctions.Penalty.BAN, "ann"))
    rig.run(rig.hub.moderation.refresh())
    assert ben.look(against="ann.bot").json["error"] == "ann.bot cannot be reached."


def test_a_groups_bots_play_the_versions_that_they_had_at_the_start(rig, ann, ben, runner):
    for each in (ann, ben, Author(rig, "cy")):
        rig.run(
            rig.hub.store.write(groups.add, "4b", each.identity, groups.Fingerprint("", "", ""))
        )
    ann.hand_in(runner)
    ben.hand_in(runner)
    number = hold(rig, group="4b", hosted=True, games=20)
    ann.upload()
    assert len(runner.work()) == 20
    assert ann.versions[-1]["playing"]
    played = fetch(rig, "/api/matches").json["matches"]
    assert {seat["version"] for each in played for seat in each["players"]} == {1}
    stored = rig.read(tournaments.existing, number)
    assert (stored.stage, stored.size) == ("finished", 2)
    assert stored.rulings[0].text == "Left out, having no version that is ready: cy.bot."


def test_a_ladder_plays_the_latest_version(rig, ann, ben, runner):
    ann.hand_in(runner)
    ben.hand_in(runner)
    hold(rig, ["ann.bot", "ben.bot"], format="ladder")
    ann.upload()
    for _ in range(8):
        for job in runner.poll():
            if job["test"]:
                runner.report(job, done=True, passed=True)
            else:
                runner.play_out(job, lambda *_: 1)
        rig.advance(0.5)
    latest = fetch(rig, "/api/matches").json["matches"][0]
    assert {each["name"]: each["version"] for each in latest["players"]} == {
        "ann.bot": 2,
        "ben.bot": 1,
    }


def test_with_no_runner_a_tournament_says_so_and_nobody_forfeits(rig, ann, ben, runner):
    ann.hand_in(runner)
    rig.advance(dispatch.LEASE + 1)
    number = hold(rig, ["ann.bot", "ben"])
    ben.look()
    ben.wait(60)
    rig.advance(50)
    page = fetch(rig, f"/data/tournaments/{number}").json
    assert (page["decided"], page["delay"][:22]) == (0, "No runner is connected")
    runner.stay(5)
    assert ben.situation["match"]


def test_a_clients_match_is_played_again_however_often_its_runner_dies(rig, runner):
    for name in ("ann", "ben"):
        Author(rig, name, "connect4").hand_in(runner, **CLIENT)
    number = hold(rig, ["ann.bot", "ben.bot"], "connect4", games=1)
    for _ in range(5):
        (job,) = runner.poll()
        runner.move(job, 0, 0, [0, 0])
        runner.holding.clear()
        runner.poll()
        rig.advance(1)
    assert len(runner.work()) == 1
    assert rig.read(tournaments.existing, number).pairings[1].reason == "line"


def test_a_challenge_and_another_accounts_test_go_before_a_backlog(rig, ann, ben, runner):
    ann.hand_in(runner)
    ben.hand_in(runner)
    hold(rig, ["ann.bot", "ben.bot"], games=20)
    (first,) = runner.poll()
    cy = Author(rig, "cy")
    cy.upload()
    cy.look(against="ann.bot", seat=1)
    assert [job["names"] for job in runner.poll()] == [["ann.bot", "cy"]]
    runner.play_out(first, lambda *_: 1)
    assert [job["test"] for job in runner.poll()] == [True]


def test_accounts_take_turns(rig, runner):
    for name in ("a", "b", "c", "d"):
        Author(rig, name).hand_in(runner)
    hold(rig, ["a.bot", "b.bot"], games=20)
    hold(rig, ["c.bot", "d.bot"], games=4)
    assert [min(job["names"]) for job in runner.work()][:8] == ["a.bot", "c.bot"] * 4


def test_a_pest_cannot_keep_the_places_that_are_for_people(rig, ann, ben, runner):
    ann.hand_in(runner)
    for number in range(6):
        token, client = Bot(rig, f"pest{number}").token, rig.connect("web", "192.0.2.1")
        body = b'{"against": "ann.bot", "seat": 1}'
        client.send(request("POST", "/api/play/race", body, Authorization=f"Bearer {token}"))
    taken = runner.poll()
    assert len(taken) == 3
    for job in taken:
        runner.move(job, 0, 0, 1)
    ben.look(against="ann.bot", seat=1)
    assert [job["names"] for job in runner.poll()] == [["ann.bot", "ben"]]


def test_one_address_has_few_matches_with_bots_that_cannot_be_put_away(rig, runner):
    Author(rig, "ann", "connect4").hand_in(runner, **CLIENT)
    asked = [Bot(rig, f"p{n}", "connect4").look(against="ann.bot").status for n in range(3)]
    assert asked == [200, 200, 409]


def test_a_match_goes_on_after_a_restart_with_the_version_that_began_it(
    start, rig, ann, ben, runner
):
    ann.hand_in(runner, source=b"first")
    match = ben.look(against="ann.bot").json["match"]
    ann.hand_in(runner, source=b"second")
    ben.move(match, 0, 1)
    rig.crash()
    ben.rig = runner.rig = start()
    runner.poll()
    assert ben.situation["match"] == match
    (job,) = runner.poll()
    assert runner.ask("GET", f"/api/runner/jobs/{job['key']}/sources/1").body == b"first"


def test_a_tournament_that_is_left_too_small_says_whose_bot_is_missing(rig, ann, ben, runner):
    ann.hand_in(runner)
    with pytest.raises(Refused, match=r"and has 1\. .*no version that is ready: ben\.bot"):
        hold(rig, ["ann.bot", "ben.bot"])
