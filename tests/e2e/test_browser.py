"""The site in a real browser. The boards have tests of their own."""

import re

import trustme
from playwright.sync_api import expect

from tests.e2e.browser import (
    PHONE,
    card,
    confirm,
    expect_moves,
    match_id,
    play_any_move,
    press,
    say,
    status,
)
from tests.games.othello.protocol.games import GAMES

HOSTILE = "<img src=x onerror=alert(1)>"
QUICK_WIN = min((game["moves"] for game in GAMES if game["winner"] == "black"), key=len)


def submit(page, verb, values):
    for label, value in values.items():
        page.get_by_label(label, exact=True).fill(value)
    press(page, verb)


def expect_text_only(page, place):
    """The hostile name is there as text, and does not push the page out of a phone's screen."""
    expect(place).to_contain_text(HOSTILE)
    assert page.locator("main img").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]


def test_a_match_against_a_client_with_a_hostile_name_and_its_replay(run_hub, visit):
    hub = run_hub()
    page = visit(hub, "/games/othello", viewport=PHONE["viewport"])
    client = hub.connect("othello")
    client.send(f"HELLO~test~CHAT\nLOGIN~{HOSTILE}\nQUEUE\nCHAT~{HOSTILE}!\n".encode())
    expect_text_only(page, card(page, "Who is here"))
    expect_text_only(page, card(page, "Waiting tables"))
    expect(page.get_by_role("log")).to_have_text(f"{HOSTILE} {HOSTILE}!")

    press(page, "Join")
    client.until(b"^NEWGAME")
    expect(status(page)).to_have_text("Their turn")
    client.send(b"CHAT~good luck\n")
    expect(page.get_by_role("log")).to_have_text(f"{HOSTILE} to the lobby good luck")
    moves = QUICK_WIN
    for number, move in enumerate(moves):
        if number % 2 == 0:
            client.send(b"MOVE~%d\n" % move)
        else:
            page.locator(f'[data-cell="{move % 8},{move // 8}"]').click()
        assert client.line() == b"MOVE~%d\n" % move
    assert client.line() == f"GAMEOVER~VICTORY~{HOSTILE}\n".encode()
    expect(status(page)).to_have_text(f"{HOSTILE} won")

    page.get_by_role("link", name=HOSTILE).click()
    expect_text_only(page, card(page, "Matches"))
    page.get_by_role("link", name="Replay").click()
    expect_moves(page, len(moves))
    expect_text_only(page, status(page))
    discs = page.locator(".bd-pieces .bd-disc")
    expect(discs).to_have_count(4 + len(moves))
    press(page, "Go to the first position")
    expect(page.locator(".seats .score")).to_have_text(["2", "2"])
    page.keyboard.press("ArrowRight")
    expect(page.locator(".seats .score")).to_have_text(["4", "1"])
    page.get_by_role("slider").fill("9")
    expect(discs).to_have_count(13)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()
    transcript = "".join(f"{'abcdefgh'[move % 8]}{move // 8 + 1}" for move in moves)
    assert download.value.path().read_text() == transcript + "\n"


def test_a_match_against_the_computer_outlives_a_reload_and_a_restart(run_hub, visit):
    hub = run_hub()
    page = visit(hub)
    page.get_by_label("Easy").check()
    press(card(page, "Othello"), "Play the computer")
    play_any_move(page)
    expect_moves(page, 2)
    expect(card(page, "Match")).to_contain_text("HouseEasy")
    expect(page.get_by_role("log")).to_be_hidden()
    expect(page.get_by_text("Black goes first.")).to_be_visible()
    # The choice must be kept before the browser gets to its next task, which may be a reload.
    closing = "summary => { summary.click(); return localStorage['rules of othello'] }"
    assert page.get_by_text("How to play").evaluate(closing) == "known"

    page.reload()
    play_any_move(page)
    expect_moves(page, 4)
    expect(page.get_by_text("Black goes first.")).to_be_hidden()

    hub.kill()
    expect(page.locator("#offline")).to_be_visible()
    hub.start()
    hub.log.wait_for(f"match {match_id(page)} resumed")
    expect(page.locator("#offline")).to_be_hidden()
    visit.excuse("ERR_CONNECTION_(REFUSED|RESET)")
    play_any_move(page)
    expect_moves(page, 6)

    second_tab = page.context.new_page()
    second_tab.goto("/")
    second_tab.locator("#agenda").get_by_role("link", name="Return").click()
    play_any_move(second_tab)
    expect_moves(page, 8)


def test_a_small_phone_shows_all_that_a_move_needs_either_way_up(run_hub, visit):
    hub = run_hub()
    page = visit(hub, "/games/blokus", **PHONE | {"viewport": {"width": 340, "height": 680}})
    press(page, "Play the computer")
    for part in (".bd-surface", ".bd-hand button:last-child"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    confirm(page, "Abort")
    expect(page.locator("#me")).to_be_in_viewport(ratio=0.99)

    page.set_viewport_size({"width": 680, "height": 340})
    page.goto("/games/othello")
    press(page, "Play the computer")
    for part in (".bd-surface", ".status"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)


def test_other_matches_share_one_banner(run_hub, visit):
    hub = run_hub()
    page = visit(hub)
    for game in ("othello", "connect4", "atom4", "thud"):
        page.goto(f"/games/{game}")
        press(page, "Play the computer")
        expect(status(page)).to_have_text("Your turn")
    expect(page.locator("#agenda li")).to_have_text([re.compile("^Your turn in 3 of 3 matches")])
    page.locator("#agenda").get_by_role("link", name="Othello").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Othello")


def test_an_account_plays_a_friend_and_changes_its_password_over_https(run_hub, visit, tmp_path):
    certificate = trustme.CA().issue_cert("127.0.0.1")
    certificate.private_key_and_cert_chain_pem.write_to_path(tmp_path / "tls.pem")
    hub = run_hub(web={"listen": "ssl:0:interface=127.0.0.1:privateKey=tls.pem", "grace": 600})
    site = f"https://127.0.0.1:{hub.ports['web']}"
    ann = visit(hub, f"{site}/account?register", ignore_https_errors=True)
    assert [cookie["secure"] for cookie in ann.context.cookies()] == [True]
    submit(ann, "Register", {"Name": "Ann", "Password": "open sesame"})
    card(ann, "Othello").get_by_role("link", name="Play others").click()
    press(ann, "Open a table")
    submit(ann, "Open the table", {"Password (optional)": "swordfish"})

    link = ann.get_by_label("Invite somebody with this link").input_value()
    friend = visit(hub, link, ignore_https_errors=True)
    press(friend, "Join")
    submit(friend.get_by_role("dialog"), "Join", {"The table's password": "herring"})
    expect(friend.get_by_role("dialog")).to_contain_text("That is not the table's password.")
    submit(friend.get_by_role("dialog"), "Join", {"The table's password": "swordfish"})
    play_any_move(ann)
    say(friend, "too good for me")
    expect(ann.get_by_role("log")).to_contain_text("too good for me")
    confirm(friend, "Abort")
    expect(status(ann)).to_have_text("Aborted")
    friend.reload()
    press(friend, "Rematch")
    press(ann, "Accept")
    expect(status(friend)).to_have_text("Your turn")
    friend.close()
    expect(card(ann, "Match")).to_contain_text("disconnected")

    ann.locator("#me").click()
    submit(
        ann,
        "Change the password",
        {"Current password": "open sesame", "New password": "new enough"},
    )
    expect(ann.locator("#toasts")).to_contain_text("Your password has been changed")
    press(ann, "Log out")
    submit(ann, "Log in", {"Name": "ann", "Password": "open sesame"})
    expect(ann.locator(".error")).to_have_text("Wrong name or password.")
    visit.excuse("403 .*/session/login")
    submit(ann, "Log in", {"Password": "new enough"})
    expect(ann.locator("#me")).to_have_text("Ann")
    expect(ann.locator("#agenda")).to_contain_text("You are playing Othello")


def test_watching_a_match_and_finding_its_winner_on_the_leaderboard(run_hub, visit):
    hub = run_hub(bots={"enabled": False})
    page = visit(hub)
    black, white = hub.connect("othello"), hub.connect("othello")
    for client, name in [(black, "black"), (white, HOSTILE)]:
        client.send(f"HELLO~test\nLOGIN~{name}\nQUEUE\nLIST\n".encode())
        client.until(b"^LIST")
    page.get_by_role("link", name="Watch").click()
    expect(status(page)).to_have_text("black to move")
    black.send(b"MOVE~19\n")
    expect_moves(page, 1)
    press(page, "Go to the first position")
    white.send(b"MOVE~18\n")
    expect(page.locator(".counter")).to_have_text("0 of 2")
    press(page, "Back to now")
    expect(page.locator(".seats .score")).to_have_text(["3", "3"])
    black.close()
    expect(card(page, "Match")).to_contain_text("black left the match")

    page.get_by_role("link", name="Leaderboards").click()
    expect(page.locator("tbody tr")).to_have_text([f"1{HOSTILE}1605?1100", "2black1395?1001"])
    page.get_by_role("link", name=HOSTILE).click()
    expect(page.get_by_role("img", name="The rating went from 1500 to 1605")).to_be_visible()
    page.go_back()
    expect(page.get_by_role("heading", level=1)).to_have_text("Leaderboards")
