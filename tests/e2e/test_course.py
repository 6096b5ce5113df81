"""The teacher's walk-through, by its own commands and in a real browser."""

import csv
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path
from textwrap import dedent

import pytest
from playwright.sync_api import expect

from tests.e2e.browser import PHONE, card, expect_accessible, press, register
from tests.e2e.hosting import FIRST, Author
from tests.e2e.play import get

pytestmark = pytest.mark.slow

MANUAL = (Path(__file__).parents[2] / "docs/course.rst").read_text()
LIST = """Name,Email,Team
Ann Archer,a@example.org,Red
Ben Baker,b@example.org,Red
Cy Cooper,c@example.org,
"""
# It would take minutes to play the manual's ten matches of every pairing.
FEWER = "--rank 20", "--rank 20 --games 2"


def test_the_manuals_commands(run_hub, run_runner):
    hub = run_hub()
    run_runner(hub)
    (hub.folder / "class.csv").write_text(LIST)
    path = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    blocks = [dedent(each) for each in re.findall(r"code:: sh\n\n((?: {7}.*\n)+)", MANUAL)]

    def run(block):
        command = ["sh", "-ec", block.replace(*FEWER)]
        done = subprocess.run(
            command, cwd=hub.folder, env={"PATH": path}, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    def rows(name):
        return list(csv.DictReader((hub.folder / name).read_text().splitlines()))

    importing, creating, showing, closing, exporting = blocks
    run(importing)
    assert run(creating) == "1\n"
    ben = rows("logins.csv")[1]["account"]
    token = hub.command("token", "add", ben, "--submit").stdout.strip()
    assert Author(hub, ben, token).submit("connect4", FIRST).returncode == 0
    assert run(showing).count(".bot 1, ready") == 2
    run(closing)
    finished = 0
    while get(hub, "assignments/1")["status"] != "finished":
        if finished < 2:
            hub.log.wait_for(r"tournament \d+ has finished", finished := finished + 1)
    run(exporting)
    ann, ben, cy = rows("marks.csv")
    assert ann["mark"] == ben["mark"] != cy["mark"] == "0"
    assert ann["rank: points"] == "20"
    assert [row["Search"] for row in rows("canvas.csv")] == ["100", ann["mark"], ann["mark"], "0"]
    with zipfile.ZipFile(hub.folder / "bots.zip") as archive:
        assert [archive.read(name).decode() for name in archive.namelist()] == [FIRST]


def test_a_teacher_and_a_student_in_the_browser(run_hub, run_runner, visit):
    hub = run_hub()
    run_runner(hub)
    teacher = visit(hub, "/assignments")
    register(teacher, "teach")
    hub.command("account", "promote", "teach")
    teacher.reload()
    file = {"name": "class.csv", "mimeType": "text/csv", "buffer": LIST.encode()}

    def table_after(verb):
        teacher.get_by_label("Class list").set_input_files(file)
        with teacher.expect_download() as saved:
            press(teacher.get_by_role("dialog"), verb)
        press(teacher, "Done")
        return list(csv.DictReader(Path(saved.value.path()).read_text("utf-8-sig").splitlines()))

    press(teacher, "Import a class")
    teacher.get_by_label("Group", exact=True).fill("4b")
    cy = table_after("Import")[2]
    press(teacher, "New assignment")
    teacher.locator("select[name=game]").select_option("connect4")
    teacher.get_by_label("Due").fill("2033-03-01T12:00")
    teacher.get_by_label("Yardstick 2").fill("")
    teacher.get_by_label("Matches a pairing").fill("2")
    expect_accessible(teacher)
    press(teacher, "Create")
    expect(card(teacher, "The class")).to_contain_text("0 of 3 have handed")

    student = visit(hub, "/account?next=/assignments/1", **PHONE)
    student.get_by_label("Name").fill(cy["account"])
    student.get_by_label("Password").fill(cy["password"])
    press(student, "Log in")
    student.get_by_role("link", name="Hand in a bot").click()
    student.get_by_label("Source file or zip").set_input_files(
        {**file, "name": "bot.py", "buffer": FIRST.encode()}
    )
    press(student, "Hand in")
    expect(card(student, "Version 1")).to_be_visible()
    student.goto("/assignments/1")
    expect(card(student, "Practice")).to_contain_text("of 50 points")
    press(teacher, "Close it now")
    press(teacher, "Close it")
    expect(card(student, "Your mark")).to_contain_text("Rank 1 of 1")
    expect(card(student, "The class")).to_have_count(0)
    expect_accessible(student)
    expect(teacher.locator("main")).to_contain_text("Marked")
    expect_accessible(teacher)
    press(teacher, "Get the marks")
    assert [row["mark"] != "0" for row in table_after("Get the marks")] == [False, False, True]
