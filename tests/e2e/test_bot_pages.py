"""Handing in a bot, playing it and reading its log, in a real browser."""

import pytest
from playwright.sync_api import expect

from tests.e2e.browser import (
    PHONE,
    card,
    confirm,
    expect_accessible,
    expect_moves,
    match_id,
    play_any_move,
    press,
    register,
)
from tests.e2e.hosting import FIRST, LAST, Author

pytestmark = pytest.mark.slow


def hand_in(page, source):
    file = {"name": "bot.py", "mimeType": "text/plain", "buffer": source.encode()}
    page.get_by_label("Source file or zip").set_input_files(file)
    press(page, "Hand in")


def test_a_bot_is_handed_in_played_compared_and_gone_back_from(run_hub, run_runner, visit):
    hub = run_hub(hosting={"uploaders": "accounts"})
    page = visit(hub, "/bots?game=connect4", **PHONE)
    expect(page.locator("main")).to_contain_text("That takes an account")
    register(page, "ann")
    hand_in(page, FIRST)
    expect(card(page, "Version 1")).to_contain_text("Being tested")
    expect(page.locator("main")).to_contain_text("No runner is connected")
    run_runner(hub)
    expect(card(page, "Version 1")).to_contain_text("In its test match", timeout=30_000)
    hand_in(page, "def choose(state):\n    raise ValueError('<b>oops')")
    expect(card(page, "Version 2")).to_contain_text("ValueError: <b>oops", timeout=30_000)
    expect_accessible(page)

    page.goto("/games/connect4")
    press(page, "Challenge ann.bot")
    page.get_by_label("Second").check()
    press(page.get_by_role("dialog"), "Play")
    number = match_id(page)
    expect_moves(page, 1)
    confirm(page, "Abort")
    hub.log.wait_for(f"match {number} finished")
    page.get_by_text("The bot's log").click()
    expect(page.locator(".printed")).to_have_text("ply")

    page.goto("/bots?game=connect4")
    hand_in(page, LAST)
    expect(card(page, "Version 3")).to_contain_text("Playing", timeout=30_000)
    press(page, "Compare with another version")
    press(page.get_by_role("dialog"), "Compare")
    hub.log.wait_for("tournament 1 has finished")
    expect(card(page, "Version 3")).to_contain_text("Against version 1:")
    expect(card(page, "Results")).to_contain_text("version 1")
    expect_accessible(page)
    page.get_by_role("link", name="Version 1", exact=True).click()
    press(page, "Go back to this version")
    expect(card(page, "Version 4")).to_contain_text("This is version 1 again")


def test_a_match_says_what_has_become_of_its_bot(run_hub, run_runner, visit):
    hub = run_hub(hosting={"uploaders": "accounts"})
    runner = run_runner(hub)
    # It passes its test, in which it has the first seat.
    fragile = "def choose(state):\n    assert state.turn == 0\n    return next(state.moves())\n"
    assert Author(hub, "ann").submit("connect4", fragile).returncode == 0
    page = visit(hub)
    register(page, "ben")

    def challenge(seat, clock=None):
        page.goto("/games/connect4")
        press(page, "Challenge ann.bot")
        page.get_by_role("dialog").get_by_label(seat).check()
        if clock:
            page.get_by_role("dialog").get_by_label(clock).check()
        press(page.get_by_role("dialog"), "Play")

    challenge("First")
    play_any_move(page)
    expect(page.locator(".why")).to_contain_text("ann.bot crashed")

    challenge("Second", "3d/move")
    expect_moves(page, 1)

    challenge("Second")
    expect_moves(page, 1)
    runner.close()
    play_any_move(page)
    expect(card(page, "Match")).to_contain_text("No runner is connected")
    expect_accessible(page)
    run_runner(hub)
    expect_moves(page, 3)
    expect(card(page, "Match")).not_to_contain_text("No runner is connected")
