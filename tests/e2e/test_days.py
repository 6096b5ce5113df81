"""Matches by the day, in the browser and on two hubs."""

import pytest
from playwright.sync_api import expect

from tests.e2e.browser import (
    PHONE,
    card,
    expect_accessible,
    expect_moves,
    match_id,
    play_any_move,
    press,
    register,
    say,
    status,
)
from tests.e2e.hosting import FIRST, Author
from tests.e2e.play import get

pytestmark = pytest.mark.slow


def ask(who, path, body):
    status, answer = who.ask(path, body)
    assert status == 200, answer
    return answer


def challenge(page, name, game="Othello"):
    page.goto("/")
    press(page, "Play by the day")
    page.get_by_role("dialog").get_by_label("Game").select_option(label=game)
    page.get_by_label("Opponent").fill(name)
    page.get_by_role("dialog").get_by_label("First").check()
    press(page, "Send")
    return match_id(page)


def test_a_challenge_a_confirmed_move_and_the_way_to_the_next(run_hub, visit):
    hub = run_hub()
    ann, ben = visit(hub), visit(hub, **PHONE)
    register(ann, "ann")
    register(ben, "ben")
    against_bot = challenge(ann, "HouseEasy")
    match = challenge(ann, "ben")
    expect(ann.get_by_text("has yet to answer")).to_be_visible()
    expect(ben.locator("#waiting")).to_have_text("1")
    expect_accessible(ben)
    press(ben, "Accept")
    say(ben, "Good luck")
    expect(status(ben)).to_have_text("Their turn")

    ann.goto("/")
    expect(card(ann, "Your turn").get_by_role("link")).to_have_count(2)
    expect_accessible(ann)
    ann.goto(f"/matches/{match}")
    expect(card(ann, "Chat")).to_contain_text("Good luck")
    expect(card(ann, "Match")).not_to_contain_text("holiday")
    play_any_move(ann)
    press(ann, "Cancel")
    play_any_move(ann)
    expect_accessible(ann)
    assert get(hub, f"matches/{match}")["moves"] == []
    press(ann, "Send the move")
    expect(status(ben)).to_have_text("Your turn")
    press(ann, "Next turn")
    assert match_id(ann) == against_bot
    press(ann, "Confirm each move")
    play_any_move(ann)
    expect_moves(ann, 2)

    ben.goto("/")
    press(ben, "Take a holiday")
    press(ben, "Stop my clocks")
    ann.goto(f"/matches/{match}")
    expect(ann.locator(".detail")).to_contain_text("ben is on holiday until")


def test_a_hosted_bot_plays_by_the_day(run_hub, run_runner):
    hub = run_hub(hosting={"uploaders": "accounts"})
    run_runner(hub)
    ann = Author(hub, "ann")
    ann.submit("connect4", FIRST)
    now = ask(
        ann, "/api/play/connect4?wait=50", {"against": "ann.bot", "clock": "1d/move", "seat": 1}
    )
    now = ask(
        ann, f"/api/matches/{now['match']}/moves?wait=50", {"ply": 1, "move": now["legal"][-1]}
    )
    assert now["ply"] == 3


def test_two_hubs_share_the_matches_and_act_on_each_deadline_once(run_hub, postgres, tmp_path):
    shared = {"storage": {"url": postgres.create_database()}}
    hubs = [run_hub(tmp_path / name, **shared) for name in ("one", "two")]
    ann, ben = Author(hubs[0], "ann"), Author(hubs[1], "ben")
    wanted, matches = {"clock": "0.0001d/move"}, []
    for _ in range(5):
        ask(ann, "/api/play/othello", wanted)
        matches.append(match := ask(ben, "/api/play/othello", wanted)["match"])
        for ply, (who, move) in enumerate([(ann, 19), (ben, 18)]):
            assert (
                ask(who, f"/api/matches/{match}/moves", {"ply": ply, "move": move})["ply"]
                == ply + 1
            )
    for match in matches:
        ended = ask(ben, f"/api/matches/{match}/moves?wait=50", {"ply": 1, "move": 18})
        assert ended["result"]["reason"] == "timeout"
    assert [
        (each["wins"], each["losses"]) for each in get(hubs[0], "leaderboard/othello")["players"]
    ] == [(5, 0), (0, 5)]
