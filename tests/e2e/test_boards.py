"""Each board in real Chromium, against a client on that game's own protocol."""

import os
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.e2e.blokusclient import BlokusClient
from tests.e2e.browser import PHONE, expect_moves, match_id, press, status

pytestmark = pytest.mark.slow

RELEASED = Path(__file__).parents[1] / "released" / "tictactoe"


def wait_at_a_table(visit, hub, game, **options):
    page = visit(hub, f"/games/{game}", **options)
    press(page, "Find an opponent")
    match_id(page)
    return page


def target(page, label):
    """Return a cell that the board offers, by the start of its name for a screen reader."""
    return page.get_by_role("button", name=re.compile(rf"^{label}\b"))


def caption(page):
    return page.locator(".bd-caption")


def refusal(page, why):
    return page.get_by_text(why).first


def point_at(page, x, y):
    """Move the mouse to a cell of a square board, offered or not, and return where that is."""
    drawing = page.locator(".bd-surface > svg")
    drawing.scroll_into_view_if_needed()
    script = "(svg, [x, y]) => new DOMPoint(x, y).matrixTransform(svg.getScreenCTM()).toJSON()"
    point = drawing.evaluate(script, [x, y])
    page.mouse.move(point["x"], point["y"], steps=3)
    return point["x"], point["y"]


def click_at(page, x, y):
    page.mouse.click(*point_at(page, x, y))


def type_keys(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def test_othello_by_mouse_and_keyboard_with_a_pass(run_hub, visit):
    hub = run_hub()
    page = wait_at_a_table(visit, hub, "othello")
    ann = hub.connect("othello")
    ann.send(b"HELLO~test\nLOGIN~ann\nQUEUE\n")

    def answer(heard, reply):
        ann.until(b"^MOVE~%d\n" % heard)
        ann.send(b"MOVE~%d\n" % reply)

    expect(page.locator(".bd-targets > *")).to_have_count(4)
    click_at(page, 0, 0)
    expect(refusal(page, "must outflank")).to_be_visible()
    target(page, "Play D3").hover()
    expect(caption(page)).to_have_text("D3 turns 1 disc.")
    target(page, "Play D3").click()
    answer(19, 18)
    expect_moves(page, 2)
    type_keys(page, "ArrowLeft", "ArrowLeft", "Enter")
    answer(17, 9)
    target(page, "Play F5").click()
    answer(37, 16)
    expect_moves(page, 6)
    expect(caption(page)).to_contain_text("White played A3")
    type_keys(page, "n")
    expect(page.locator(".bd-spoken")).to_have_text("Play A1, turning 3 discs")
    type_keys(page, "Enter")
    answer(0, 2)
    expect(caption(page)).to_contain_text("You have nowhere to play.")
    press(page, "Pass")
    ann.until(b"^MOVE~64\n")
    expect(caption(page)).to_have_text("Black had nowhere to play, and passed.")


def test_connect4_in_both_views_to_a_winning_line(run_hub, visit):
    hub = run_hub()
    page = wait_at_a_table(visit, hub, "connect4")
    ann = hub.connect("connect4")
    ann.send(b"CONNECT ann\nGAME READY\n")

    def answer(heard):
        ann.until(rb"^GAME MOVE \S+ %s ann\n" % heard)
        ann.send(b"GAME MOVE 3 3\n")

    target(page, "Play A2").click()
    answer(b"0 1")
    expect_moves(page, 2)
    page.locator(".bd-marks .bd-spot").nth(5).click(force=True)
    answer(b"1 1")
    expect_moves(page, 4)
    type_keys(page, "ArrowRight", "Enter")
    answer(b"2 1")
    target(page, "Play D4").hover()
    expect(caption(page)).to_have_text("D4, level 4.")
    target(page, "Play D2").click()
    ann.until(rb"^GAME MOVE \S+ 3 1\n")
    assert ann.line().startswith(b"GAME END PLAYER Guest")
    expect(caption(page)).to_have_text("Red has four in a line, from A2 level 1 to D2 level 1.")
    expect(page.locator(".bd-line")).to_have_count(2)
    expect(page.locator(".bd-targets > *")).to_have_count(0)


def test_atom4_on_a_phone_shows_a_move_before_playing_it(run_hub, visit):
    hub = run_hub()
    page = wait_at_a_table(visit, hub, "atom4", **PHONE)
    ann = hub.connect("atom4")
    ann.send(b"ATOM4 CLNT 2.1 2.0\nNAME ann\nPLAY\n")

    expect(page.locator(".bd-legend")).to_contain_text("White plays red")
    target(page, "Play 8,8").tap()
    expect(caption(page)).to_have_text("At 8,8: green to yellow. Tap again to play.")
    target(page, "Play 8,6").tap()
    target(page, "Play 8,6").tap()
    assert ann.until(rb"^BPOS (.*) r\n")[1] == b"8 6"
    ann.until(b"^TURN 2 y\n")
    ann.send(b"MOVE 9 6\n")
    expect(caption(page)).to_contain_text("Black played 9,6: purple to red.")
    expect(page.locator(".bd-legend")).to_contain_text("White plays green")
    expect(page.locator(".bd-pieces .bd-marble")).to_have_count(4)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["viewport"]["width"]


def ghost(page):
    expect(caption(page)).to_contain_text("It fits here.")
    script = "tiles => tiles.map(tile => tile.getAttribute('transform'))"
    places = page.locator(".bd-ghost > *").evaluate_all(script)
    return {tuple(map(int, re.findall(r"\d+", place))) for place in places}


def test_blokus_plays_the_piece_as_its_ghost_shows_it(run_hub, visit):
    hub = run_hub()
    page = wait_at_a_table(visit, hub, "blokus")
    ann = BlokusClient(hub)

    target(page, "Piece 5").click()
    point_at(page, 0, 0)
    assert ghost(page) == {(0, 0), (1, 0), (0, 1), (0, 2)}
    press(page, "Flip")
    press(page, "Flip")
    press(page, "Rotate")
    assert ghost(page) == {(0, 0), (1, 0), (2, 0), (2, 1)}
    click_at(page, 10, 10)
    expect(refusal(page, "first piece must cover")).to_be_visible()
    point_at(page, 0, 0)
    type_keys(page, "f")
    assert ghost(page) == {(0, 0), (1, 0), (2, 0), (0, 1)}
    click_at(page, 0, 0)
    assert ann.cells_played(b"") == {(0, 0), (1, 0), (2, 0), (0, 1)}
    ann.play(b"\x01\x01\x80", b"", b"19")

    expect(caption(page)).to_have_text("Yellow played 1 square. Take a red piece.")
    target(page, "Piece 0").hover()
    page.mouse.down()
    point_at(page, 18, 18)
    assert ghost(page) == {(19, 19)}
    page.mouse.up()
    assert ann.cells_played(b"2") == {(19, 19)}
    ann.play(b"\x01\x01\x80", b"19", b"")

    expect_moves(page, 4)
    target(page, "Piece 20").focus()
    type_keys(page, "ArrowRight", "Enter")
    expect(page.get_by_role("button", name="Next fit")).to_be_enabled()
    type_keys(page, "n", "n")
    cells = ghost(page)
    type_keys(page, "Enter")
    assert ann.cells_played(b"") == cells
    expect(page.locator(".bd-hand :focus")).to_have_count(1)


def test_the_largest_blokus_board_on_a_phone(run_hub, visit):
    hub = run_hub()
    page = visit(hub, "/games/blokus", **PHONE)
    press(page, "Open a table")
    page.get_by_role("radio", name="8", exact=True).tap()
    press(page, "Open the table")
    match_id(page)
    ann = BlokusClient(hub)

    expect(page.locator(".bd-hand button")).to_have_count(369)
    page.locator(".bd-hand button").first.tap()
    press(page, "Zoom in")
    press(page, "Next fit")
    cells = ghost(page)
    press(page, "Place")
    assert ann.cells_played(b"") == cells
    assert len(cells) == 8


def test_thud_with_a_capture_and_both_halves(run_hub, visit):
    hub = run_hub()
    hub.log.wait_for("GameServ joined")
    irc = hub.connect("ircd")
    irc.send(b"NICK Guest1001\r\nJOIN #Thudgame\r\nPRIVMSG GameServ :IDENTIFY x\r\n")
    irc.until(b"GOODNAME")
    page = visit(hub, "/games/thud")
    press(page, "Challenge Guest1001")
    press(page, "Send the challenge")
    match, name = irc.until(rb"CHALLENGEFROM (\d+) (\S+) D").groups()

    def say(verb, *words):
        irc.send(b"PRIVMSG GameServ :%s\r\n" % b" ".join([verb, match, *words]))

    say(b"ACCEPTCHALLENGE", name, b"T default")
    target(page, "6,1, Dwarf").click()
    click_at(page, 6, 2)
    expect(refusal(page, "A Dwarf goes straight")).to_be_visible()
    target(page, "Move to 6,5").click()
    irc.until(rb"MOVE \d+ D 0 6 1 6 5\r")
    say(b"MOVE", b"T 9 9 10 10")

    expect_moves(page, 2)
    target(page, "6,5, Dwarf").hover()
    page.mouse.down()
    point_at(page, 5, 5)
    page.mouse.up()
    irc.until(rb"MOVE \d+ D 0 6 5 6 6\r")
    say(b"MOVE", b"T 10 10 11 11")

    expect_moves(page, 4)
    type_keys(page, "Enter", "ArrowRight", "ArrowDown")
    expect(caption(page)).to_contain_text("6,6 → 7,7, taking 1 Troll.")
    type_keys(page, "Enter")
    irc.until(rb"MOVE \d+ D 4 6 6 7 7\r")

    press(page, "Offer to end the half")
    irc.until(b"RESIGNING")
    expect(page.get_by_text("You have offered to end the half.")).to_be_visible()
    expect(page.locator(".bd-taken")).to_have_count(1)
    say(b"ACCEPTRESIGN")
    expect(caption(page)).to_contain_text("changed sides")
    expect(page.locator(".bd-scores tr", has_text="You").locator("td")).to_have_text(
        ["4", "0", "4"]
    )
    say(b"RESIGN")
    press(page, "Decline")
    irc.until(b"REJECTEDRESIGN")
    say(b"RESIGN")
    expect(page.get_by_text("The Dwarfs offer to end the match.")).to_be_visible()
    press(page, "Accept")
    irc.until(b"ACCEPTEDRESIGN")
    expect(status(page)).to_contain_text("You won")


def test_a_plugged_in_game_gets_the_plain_board(run_hub, visit, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(RELEASED), prepend=os.pathsep)
    hub = run_hub(tictactoe={"listen": "tcp:0:interface=127.0.0.1"})
    page = wait_at_a_table(visit, hub, "tictactoe")
    ann = hub.connect("tictactoe")
    ann.send(b"PLAY ann\n")
    grid = page.get_by_role("table", name="rows")
    for mine, hers in [(0, 3), (1, 4)]:
        grid.get_by_role("button", name=str(mine)).click()
        ann.until(b"MARKED %d" % mine)
        ann.send(b"MARK %d\n" % hers)
    expect(grid.get_by_role("cell")).to_have_text(list("XX2OO5678"))
    type_keys(page, "Tab", "Enter")
    ann.until(b"WON Guest")
    expect(grid.locator(".bd-changed")).to_have_text("X")

    # No game at hand has more moves than the plain board lists, so this one is told that it has.
    page.evaluate(
        """async () => {
          const { create } = await import("/static/boards/plain.js");
          window.played = [];
          const board = create(document.body, { play: (move) => played.push(move) });
          board.update({ position: { state: 0 }, choices: { moves: [], more: true } });
        }"""
    )
    for typed in ("[1,", "[1, 2]"):
        page.get_by_role("textbox", name="Type one as JSON").fill(typed)
        type_keys(page, "Enter")
    assert page.evaluate("played") == [[1, 2]]
