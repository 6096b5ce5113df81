"""A class from its list to its marks, with simulated runners. A bot's source is its strength."""

import csv
import io
import zipfile

import pytest

from gamehub.courses import marking, membership, terms
from gamehub.foundation.errors import Refused
from gamehub.foundation.timing import wall_time
from gamehub.plugins import find_games
from gamehub.store import accounts, assignments, tournaments
from gamehub.tournaments import rulings
from tests.hosting.scenes import Author, Runner
from tests.hosting.test_uploads import logged_in
from tests.hub.race import GAMES
from tests.web.bots import Bot
from tests.web.client import fetch

LIST = """Name,Student number,Email,Team
Ann Archer,1001,ann@example.org,Ann and Ben
Ben Baker,1002,ben@example.org,ann and ben
Cy Cooper,1003,cy@example.org,
Di Dyer,1004,di@example.org,
=Ed Evans,1005,ed@example.org,
"""


def rows_of(table):
    return list(csv.DictReader(io.StringIO(table)))


class Course:
    def __init__(self, start, game="race"):
        self.start, self.game = start, game
        self.rig = start()
        self.runner, self.teacher = Runner(self.rig, jobs=2), Author(self.rig, "teach", game)
        self.write(accounts.set_moderator, "teach", True)
        self.ask = logged_in(self.rig, "teach")
        self.logins = self.enrol(LIST, "&teams=Team&pseudonyms=yes")
        self.teacher.upload(b"50")
        self.work()

    def write(self, query, *values):
        return self.rig.run(self.rig.hub.store.write(query, *values))

    def enrol(self, listed, query=""):
        answer = self.ask(f"/data/groups/import?group=4b{query}", listed.encode())
        assert answer.status == 200, answer.json
        return {row["Name"].strip("'=").split()[0]: row for row in rows_of(answer.json["table"])}

    def create(self, **form):
        usual = {"game": self.game, "group": "4b", "due": "+100s", "games": 2, "rank": 20}
        return self.ask("/data/assignments", usual | {"beat": ["teach.bot:1:80"]} | form)

    def hand_in(self, name, strength):
        account = self.rig.read(accounts.existing, self.logins[name]["account"]).identity
        token = self.rig.run(self.rig.hub.accounts.add_token(account, submit=True))[1]
        author = Bot(self.rig, name, token=token)
        return author.ask("POST", f"/api/bots/{self.game}?name=bot.js", b"%d" % strength).json

    def work(self):
        """The weaker bot resigns, and of two that are level the first to move."""

        def choose(job, seat, state):
            path = f"/api/runner/jobs/{job['key']}/sources"
            own, other = (int(self.runner.ask("GET", f"{path}/{n}").body) for n in (seat, 1 - seat))
            return next(state.moves()) if own > other else None

        return self.runner.work(choose)

    def close(self):
        assert self.ask("/data/assignments/1/close", {}).status == 200
        return self.work()

    def extend(self, name, due="+20s"):
        return self.ask(
            "/data/assignments/1/extend", {"name": self.logins[name]["account"], "due": due}
        )

    def export(self, listed=LIST, query=""):
        return self.ask(f"/data/assignments/1/marks{query}", listed.encode()).json

    @property
    def marks(self):
        answer = self.export()
        assert "table" in answer, answer
        return [row["mark"] for row in rows_of(answer["table"])]

    @property
    def status(self):
        return fetch(self.rig, "/api/assignments/1").json["status"]

    def seen_by(self, name):
        account = self.logins[name]["account"]
        self.rig.run(self.rig.hub.accounts.set_password(account, "a password"))
        return logged_in(self.rig, account)


@pytest.fixture
def start(start_hub):
    components = "web", "tournaments", "hosting", "courses"
    return lambda: start_hub(*components, games=find_games() | GAMES)


@pytest.fixture
def course(start):
    """Ann's team beats the teacher's bot, Cy and Di do not, and Ed hands in nothing."""
    course = Course(start)
    assert course.create().json == {"id": 1}
    for name, strength in (("Ann", 10), ("Ben", 90), ("Cy", 30), ("Di", 20)):
        course.hand_in(name, strength)
    course.work()
    return course


@pytest.fixture
def marked(course):
    course.close()
    return course


def test_a_student_sees_its_own_practice_and_mark_and_nobody_elses(course):
    page = course.seen_by("Cy")("/data/assignments/1").json
    assert (page["lines"], page["mine"]["practice"]["points"], course.status) == (None, 0, "open")
    assert len(page["mine"]["practice"]["parts"][0]["score"]["lost"]) == 2
    assert "no marks yet" in course.export()["error"]
    course.close()
    ann = course.seen_by("Ann")
    mine = ann("/data/assignments/1").json["mine"]
    assert (mine["mark"]["points"], mine["mark"]["version"], mine["mark"]["place"]["rank"]) == (
        100,
        2,
        1,
    )
    forbidden = ann("/data/assignments/1/marks", LIST.encode()), ann("/data/assignments/1/bots.zip")
    assert [each.status for each in forbidden] == [403, 403]


def test_each_member_of_a_team_gets_its_mark_and_a_no_show_gets_0(marked):
    rows = rows_of(marked.export()["table"])
    assert (marked.status, marked.marks) == ("finished", ["100", "100", "10", "0", "0"])
    assert (rows[4]["Name"], rows[4]["note"]) == (
        "'=Ed Evans",
        "Handed in nothing by the deadline.",
    )
    assert rows[0]["bot"] == rows[1]["bot"] != rows[2]["bot"]
    assert [rows[2][each] for each in ("rank", "rank: score", "teach.bot 100%: score")] == [
        "2",
        "0.5",
        "0",
    ]


def test_with_pseudonyms_the_database_has_no_name(marked):
    marked.enrol(LIST + "Flo Fisher,1006,flo@example.org,\n")
    with marked.rig.hub.store.database.reading() as connection:
        dump = "".join(connection.connection.driver_connection.iterdump()).lower()
    assert [
        word for word in ("archer", "ann and", "ann_and", "fisher", "example.org") if word in dump
    ] == []


def test_a_version_that_is_being_tested_counts_and_a_later_one_does_not(start, course):
    course.hand_in("Di", 95)
    course.rig.advance(100)
    course.hand_in("Cy", 99)
    course.rig.advance(2)
    assert course.status == "playing"
    course.rig.crash()
    course.rig = course.runner.rig = start()
    course.rig.advance(200)  # A new rig's clock begins anew.
    course.ask = logged_in(course.rig, "teach")
    course.work()
    assert course.marks == ["90", "90", "0", "100", "0"]
    assert course.seen_by("Cy")("/data/assignments/1").json["mine"]["practice"]["points"] == 80


def test_a_late_bot_meets_the_frozen_field_and_changes_no_other_mark(marked):
    for name in ("Di", "Ben", "Ed"):
        assert marked.extend(name).status == 200
    assert (marked.status, marked.marks) == ("finished", ["", "", "10", "", ""])
    marked.hand_in("Di", 60)
    marked.hand_in("Ed", 99)
    assert marked.status == "playing"
    marked.runner.stay(20)
    marked.work()
    assert (marked.status, marked.marks) == ("finished", ["100", "100", "10", "90", "100"])


def test_rulings_change_the_marks_that_follow_from_them(marked):
    number, now = marked.rig.read(assignments.existing, 1).marking, wall_time(marked.rig.clock)
    series = marked.rig.read(tournaments.existing, number)
    cy = f"{marked.logins['Cy']['account']}.bot"
    index = [each.name for each in series.entrants].index(cy)
    for pairing in (each for each in series.pairings.values() if {*each.players} == {0, index}):
        marked.write(rulings.set_result, number, pairing.number, cy, "a fault", now)
    assert marked.marks[2] == "90"
    marked.write(
        rulings.disqualify, number, rows_of(marked.export()["table"])[0]["bot"], "copied", now
    )
    assert marked.marks == ["0", "0", "100", "0", "0"]


def test_a_result_near_a_threshold_gets_more_matches_from_unseen_openings(start):
    course = Course(start, "connect4")
    course.create(beat=["teach.bot:0.5:10", "teach.bot:1:5"], rank=0)
    course.hand_in("Cy", 50)
    course.hand_in("Di", 60)
    course.work()
    course.close()
    cy, di = rows_of(course.export()["table"])[2:4]
    assert [(each["teach.bot 50%: matches"], each["mark"]) for each in (cy, di)] == [
        ("6", "10"),
        ("2", "15"),
    ]
    it = course.rig.read(assignments.existing, 1)
    unseen = course.rig.read(tournaments.existing, it.marking).openings
    assert len(unseen) == 3
    assert it.openings[0] not in unseen


@pytest.mark.parametrize(
    ("size", "opponents"), [(1, 0), (2, 1), (5, 4), (6, 5), (31, 30), (32, 30), (45, 30)]
)
def test_each_bot_meets_all_the_others_or_thirty(course, size, opponents):
    it = course.rig.read(assignments.existing, 1)
    it.yardsticks, it.games = [], 1
    number = course.write(marking._begin_field, it, [course.teacher.identity.bot] * size, [])
    met = [
        {*each.players} for each in course.rig.read(tournaments.existing, number).pairings.values()
    ]
    assert len({*map(frozenset, met)}) == len(met)
    assert {sum(bot in each for each in met) for bot in range(size)} == {opponents}


def test_canvas_and_moodle_get_their_forms_and_strangers_are_reported(marked):
    canvas = """Student,ID,SIS User ID,SIS Login ID,Section,Quiz (7)
    Points Possible,,,,,10
"Cooper, Cy",53,1003,cy,A,4
"Archer, Ann",51,1001,ann,A,9
"Newman, Zed",59,1009,zed,B,1
"""
    answer = marked.export(canvas, "?for=canvas")
    assert answer["table"].splitlines() == [
        "Student,ID,SIS User ID,SIS Login ID,Section,Race bot",
        "Points Possible,,,,,100",
        '"Cooper, Cy",53,1003,cy,A,10',
        '"Archer, Ann",51,1001,ann,A,100',
    ]
    assert sum("'Zed Newman', matches no member" in each for each in answer["remarks"]) == 1
    assert sum("is not in the list" in each for each in answer["remarks"]) == 3
    assert marked.export(query="?for=moodle")["table"].splitlines()[:2] == [
        "Name,Student number,Email,Race bot",
        "Ann Archer,1001,ann@example.org,100",
    ]
    assert "another group's" in marked.export("Name\nZed Newman\nYo Yates\n")["error"]


@pytest.mark.parametrize("query", ["?for=canvas", "?for=moodle", ""])
def test_a_list_of_bare_names_is_said_to_be_too_little_for_a_gradebook(marked, query):
    def warnings(listed):
        return [each for each in marked.export(listed, query)["remarks"] if "gradebook" in each]

    bare = warnings("Name\nAnn Archer\nBen Baker\nCy Cooper\n")
    assert len(bare) == bool(query)
    assert all(each.endswith(": 'Ann Archer', 'Ben Baker', 'Cy Cooper'.") for each in bare)
    assert warnings(LIST) == []


def test_the_file_of_logins_is_a_list_whose_passwords_go_no_further(marked):
    table = io.StringIO()
    writer = csv.DictWriter(table, marked.logins["Ann"])
    writer.writeheader()
    writer.writerows(marked.logins.values())
    found = marked.export(table.getvalue())["table"]
    assert rows_of(found)[0]["mark"] == "100"
    assert marked.logins["Ann"]["password"] not in found


def test_the_frozen_bots_are_one_archive(marked):
    marked.hand_in("Cy", 31)
    with zipfile.ZipFile(io.BytesIO(marked.ask("/data/assignments/1/bots.zip").body)) as archive:
        assert sorted(map(archive.read, archive.namelist())) == [b"20", b"30", b"90"]


@pytest.mark.parametrize(
    ("form", "problem"),
    [
        ({"beat": ["HouseEasy:1.5:10"]}, "share is from 0 to 1"),
        ({"beat": ["HouseEasy:nan:10"]}, "share is from 0 to 1"),
        ({"beat": ["HouseEasy:0.5"]}, "BOT:SHARE:POINTS"),
        ({"beat": ["HouseEazy:0.5:10"]}, "no house bot, engine or hosted bot called HouseEazy"),
        ({"beat": ["teach:0.5:10"]}, "no house bot"),
        ({"due": "-1m"}, "has passed"),
        ({"group": "4c"}, "no group called 4c"),
        ({"game": "chess"}, "no game chess"),
        ({"rank": -1}, "Points are from 0"),
    ],
)
def test_bad_terms_get_one_line_and_change_nothing(start, form, problem):
    course = Course(start)
    assert problem in course.create(**form).json["error"]
    assert course.rig.read(assignments.every) == []


def test_a_later_list_moves_a_student_and_drops_another(course):
    later = LIST.replace("cy@example.org,", "cy@example.org,Ann and Ben").rpartition("=Ed")[0]
    course.enrol(later, "&teams=Team&sync=yes")
    bots = course.rig.read(membership.bots, "4b")
    assert (len(bots), len({*bots.values()})) == (4, 2)
    stranger = course.ask("/data/groups/import?group=4b&sync=yes", b"Name\nZed Newman\n")
    assert "another group's" in stranger.json["error"]
    with pytest.raises(Refused, match="is not in the group 4b"):
        course.write(
            terms.extend, 1, course.logins["Ed"]["account"], "+9d", wall_time(course.rig.clock)
        )


@pytest.mark.parametrize("way_back", ["a later list", "by name"])
def test_a_student_who_left_comes_back_to_the_same_account(course, way_back):
    account = course.logins["Cy"]["account"]
    course.enrol(LIST.replace("Cy Cooper,1003,cy@example.org,\n", ""), "&sync=yes")
    assert account not in fetch(course.rig, "/api/groups/4b").json["members"]
    if way_back == "by name":
        course.write(membership.add, "4b", account, None, 0)
    assert course.enrol(LIST)["Cy"]["account"] == account
    assert account in fetch(course.rig, "/api/groups/4b").json["members"]


def test_a_relabelled_team_keeps_its_bot_and_whoever_changes_teams_is_named(course):
    def bots():
        return {each.name: bot for each, bot in course.rig.read(membership.bots, "4b").items()}

    before, ben = bots(), course.logins["Ben"]["account"]
    listed = LIST.replace("Ann and Ben", "Red").replace("ann and ben", "Red")
    course.enrol(listed, "&teams=Team")
    assert bots() == before
    moved = listed.replace("ben@example.org,Red", "ben@example.org,Blue").encode()
    answer = course.ask("/data/groups/import?group=4b&teams=Team", moved)
    assert f"have another bot from now on: {ben}." in answer.body.decode()
    assert [name for name, bot in bots().items() if bot != before[name]] == [ben]
