"""Clocks, a friend's link, a dead link, chat on a phone, and study, in a real browser."""

import re
import signal

import pytest
from playwright.sync_api import expect

from tests.e2e.browser import (
    PHONE,
    card,
    confirm,
    expect_moves,
    play_any_move,
    press,
    register,
    say,
    status,
)

pytestmark = pytest.mark.slow

RECORDER = """
window.tones = 0;
OscillatorNode.prototype.start = () => (window.tones += 1);
OscillatorNode.prototype.stop = () => {};
window.told = [];
window.Notification = class {
    static permission = "granted";
    static requestPermission = async () => "granted";
    constructor(title) { told.push(title); }
    close() {}
};
Object.defineProperty(document, "hidden", {get: () => Boolean(window.away)});
"""


def invite(page, game, clock="none"):
    """Open a private table at which the page moves first, and return its link."""
    press(page, "Play a friend")
    page.get_by_role("combobox").select_option(game)
    page.get_by_label("Other").check()
    page.get_by_label("Your own clock").fill(clock)
    page.get_by_label("First").check()
    press(page, "Make the link")
    link = page.get_by_label("Invite somebody with this link").input_value()
    assert page.url == link
    return link


def test_two_friends_play_a_rated_match_by_the_clock_on_a_phone(run_hub, visit):
    hub = run_hub(bots={"enabled": False})
    ann = visit(hub, **PHONE)
    register(ann, "Ann")
    link = invite(ann, "othello", "30+3")
    ann.goto("about:blank")
    bob = visit(hub, link)
    register(bob, "Bob")
    press(bob, "Join")
    expect(bob.get_by_text("Ann has stepped away")).to_be_visible()
    ann.goto(link)
    expect(ann.get_by_role("timer", name="Ann's clock")).to_have_text(re.compile(r"^29:\d\d$"))
    expect(ann.get_by_role("timer", name="Bob's clock")).to_have_text("30:00")
    expect(ann.locator(".seats .rating")).to_have_text(["1500?", "1500?"])
    expect(ann.get_by_role("button", name="Abort")).to_be_visible()
    for page in (ann, bob):
        play_any_move(page)
    expect(ann.locator(".moves .taken")).to_have_text([re.compile(r"^[\d.]+s$")] * 2)

    say(bob, "good luck")
    ann.get_by_role("button", name="Chat: 1 new").click()
    expect(ann.get_by_role("log")).to_be_in_viewport()
    watcher = visit(hub, link.partition("#")[0])
    say(watcher, "take the corner")
    expect(watcher.get_by_role("log")).to_contain_text("take the corner")
    ann.reload()
    expect(ann.get_by_role("log")).to_have_text("Bob good luck")

    confirm(bob, "Resign")
    expect(card(ann, "Match")).to_contain_text("Bob resigned.")
    expect(ann.locator(".seats .rating")).to_have_text(["1605? +105", "1395? \N{MINUS SIGN}105"])
    expect(ann.get_by_role("log")).to_contain_text("watching take the corner")
    press(bob, "Rematch")
    expect(ann.locator("#agenda")).to_contain_text("Bob offers a rematch of Othello")


def test_a_silent_hub_is_noticed_within_three_seconds_and_the_move_is_kept(run_hub, visit):
    hub = run_hub(bots={"enabled": False})
    page = visit(hub, "/games/othello")
    page.evaluate(RECORDER)
    page.clock.install()
    press(page, "Find an opponent")
    press(page, "Notify me in a hidden tab")
    client = hub.connect("othello")
    client.send(b"HELLO~test\nLOGIN~ann\nQUEUE\n")
    expect(page.locator(".bd-surface > svg")).to_be_focused()
    assert page.evaluate("tones") > 0
    press(page, "Sounds")
    page.evaluate("tones = 0")

    hub.process.send_signal(signal.SIGSTOP)
    try:
        page.locator('[data-cell="3,2"]').click()
        page.clock.run_for(3000)
        assert status(page).text_content() == "Move not confirmed…"
        assert page.locator("#offline").is_visible()
    finally:
        hub.process.send_signal(signal.SIGCONT)
    client.until(b"^MOVE~19\n")
    expect(page.locator("#offline")).to_be_hidden()
    page.evaluate("away = true")
    client.send(b"MOVE~18\n")
    expect_moves(page, 2)
    page.wait_for_function("() => told.length")
    assert page.evaluate("[told, tones]") == [["Your turn in Othello"], 0]


def test_a_hint_a_take_back_a_review_and_playing_on(run_hub, visit):
    page = visit(run_hub(), "/games/connect4")
    page.get_by_label("Easy", exact=True).check()
    press(page, "Play the computer")
    press(page, "Hint")
    expect(page.locator(".bd-advised").first).to_be_visible()
    play_any_move(page)
    expect_moves(page, 2)
    press(page, "Take back")
    expect_moves(page, 0)
    play_any_move(page)
    expect_moves(page, 2)
    confirm(page, "Resign")

    press(page, "Review the match")
    expect(card(page, "Review")).to_contain_text("chances here are 0%")
    page.goto(f"{page.url}#move=1")
    expect(page.locator(".counter")).to_have_text("1 of 3")
    expect(card(page, "Review")).to_contain_text("Next, HouseEasy's")
    press(page, "Try other moves")
    page.get_by_role("button", name=re.compile("^Play D4")).click()
    expect(page.locator(".bd-caption")).to_contain_text("D4")
    press(page, "Back to the match")
    press(page, "Play on")
    expect(status(page)).to_have_text("Your turn")
    expect_moves(page, 1)


def test_a_lesson_says_what_was_missed_and_leads_on(run_hub, visit):
    page = visit(run_hub(bots={"enabled": False}), "/learn/othello?step=4")
    page.locator("[data-cell]").first.click()
    expect(page.locator(".verdict")).to_have_text("Not yet. Now White can take a corner.")
    press(page, "Show me")
    expect(page.locator(".verdict")).to_contain_text("The move: ")
    square = page.locator(".verdict").text_content()[-3:-1]
    page.get_by_role("button", name=re.compile(f"^Play {square}")).click()
    page.get_by_role("link", name="Next").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Pass")
    expect(page.locator(".bd-surface > svg")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator(".verdict")).to_contain_text("Right.")


def test_half_time_is_announced_and_a_pest_is_blocked_and_banned(run_hub, visit):
    hub = run_hub(bots={"enabled": False})
    ann = visit(hub)
    pest = visit(hub, invite(ann, "thud"))
    press(pest, "Join")
    ann.get_by_role("button", name=re.compile("^Offer")).click()
    pest.get_by_role("button", name=re.compile("^Accept")).click()
    told = "Half time: both players agreed to end it. Dwarfs 0, Trolls 0. You now play the Trolls."
    expect(ann.locator(".announcement p")).to_have_text(told)
    press(ann, "Go on")

    name = pest.locator(".seats .person").last.text_content()
    say(pest, "boo")
    press(ann, f"Block {name}")
    press(ann.get_by_role("dialog"), "Block")
    ann.goto(f"/player?name={name}")
    press(ann, f"Unblock {name}")
    expect(card(ann, "Blocked by you")).to_be_hidden()
    assert hub.command("ban", name, "--reason", "rude").returncode == 0
    expect(pest.locator("#offline")).to_contain_text("rude")
