import re
from pathlib import Path

PAGE = (Path(__file__).parents[4] / "docs/thud.rst").read_bytes()


def test_the_pages_dialogue_is_true(rig, join):
    rig.run(rig.hub.accounts.register("Ann", "secret"))
    users = {b"A": join(b"Ann"), b"B": join(b"Bot1001")}
    lines = re.findall(rb"(?m)^    ([AB]+)([<>]) +(.*)$", PAGE)
    assert len(lines) > 30
    for who, direction, text in lines:
        if direction == b">":
            users[who].say(text)
    for letter, user in users.items():
        assert user.heard() == [text for who, way, text in lines if letter in who and way == b"<"]


def test_the_pages_board_is_true(playing, ann):
    drawing = [line.removeprefix(b"MESSAGE ") for line in ann.ask(b"BOARD 1")[1:]]
    assert b"\n    ".join(drawing) in PAGE
