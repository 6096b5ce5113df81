import json

import pytest

from gamehub.store import accounts, tournaments
from gamehub.tournaments import entries, organiser, rulings
from tests.web.bots import Bot
from tests.web.client import ORIGIN, fetch
from tests.web.pages import Browser


@pytest.fixture
def venue(open_venue):
    return open_venue("web")


class Member(Browser):
    def __init__(self, venue, name, moderator=False):
        super().__init__(venue.rig)
        assert self.post("register", name=name, password="a password").status == 200
        self.rig.run(venue.hub.store.write(accounts.set_moderator, name, moderator))

    def do(self, path, origin=ORIGIN, **form):
        body, headers = json.dumps(form).encode(), {"Origin": origin, "Cookie": self.cookie}
        return fetch(self.rig, f"/data/tournaments{path}", "POST", body, **headers)

    def standing(self, id=1):
        return fetch(self.rig, f"/data/tournaments/{id}/me", Cookie=self.cookie).json


def get(venue, path="/1", **headers):
    return fetch(venue.rig, f"/api/tournaments{path}", **headers)


def test_a_tournament_as_the_api_gives_it(venue):
    venue.start("round-robin", "ann ben", title="Cup")
    venue.ask("ann ben")
    (room,) = venue.rooms
    assert get(venue).json["pairings"][0]["status"] == "playing"
    venue.win("ben")
    blank = {"draws": 0, "forfeits": 0, "byes": 0, "tiebreaks": [0, 0], "withdrawn": None}
    blank |= {"losses_on_time": 0, "losses_by_crash": 0, "losses_by_ruling": 0, "ranks": [1, 2]}
    won = {"losses_on_board": 0, "strength": 196.1, "interval": [-347.1, 739.3], **blank}
    lost = {"losses_on_board": 1, "strength": -196.1, "interval": [-739.3, 347.1], **blank}
    now = "2027-01-15T08:00:00Z"
    assert get(venue).json == {
        "id": 1,
        "game": "race",
        "title": "Cup",
        "format": "round-robin",
        "status": "running",
        "entrants": 2,
        "options": {"seats": 2},
        "clock": "none",
        "games": 2,
        "rounds": None,
        "wait": 120,
        "open": False,
        "starts": None,
        "duration": None,
        "ends": None,
        "openings": 0,
        "seed": 0,
        "delay": None,
        "note": "",
        "awaited": [],
        "rulings": [],
        "tiebreaks": ["head_to_head", "sonneborn_berger"],
        "standings": [
            {"rank": 1, "name": "ben", "points": 1, "wins": 1, "losses": 0, **won},
            {"rank": 2, "name": "ann", "points": 0, "wins": 0, "losses": 1, **lost},
        ],
        "pairings": [
            {
                "number": 1,
                "round": 1,
                "players": ["ann", "ben"],
                "match": room.id,
                "status": "played",
                "result": {"winner": "ben", "points": [0, 1], "reason": "reached"},
                "events": [
                    {"time": now, "kind": kind, "name": name, "match": match, "text": text}
                    for kind, name, match, text in [
                        ("ready", "ann", None, "ann was ready."),
                        ("ready", "ben", None, "ben was ready."),
                        ("started", None, room.id, f"Match {room.id} began."),
                    ]
                ],
            },
            {
                "number": 2,
                "round": 1,
                "players": ["ben", "ann"],
                "match": None,
                "status": "pending",
                "result": None,
                "events": [],
            },
        ],
    }
    sheet = get(venue, "/1/standings.csv")
    assert sheet.headers["Content-Type"] == "text/csv; charset=utf-8"
    assert sheet.body.splitlines()[1] == b"1,ben,1,1,0,0,0,0,0,0,,0,0,0,0,196.1,-347.1,739.3,1,2"


def test_the_list_is_filtered_and_paged(venue):
    venue.start("swiss", "ann ben")
    venue.create("ladder", "", "postal")
    venue.create("knockout", "ann ben cat", "race")

    def ids(query):
        return [each["id"] for each in get(venue, query).json["tournaments"]]

    assert get(venue, "?limit=1").json["tournaments"] == [
        {
            "id": 3,
            "game": "race",
            "title": "Race knockout",
            "format": "knockout",
            "status": "open",
            "entrants": 3,
        }
    ]
    assert (ids(""), ids("?before=3"), ids("?game=race")) == ([3, 2, 1], [2, 1], [3, 1])
    assert (ids("?status=running,paused"), ids(f"?before={10**25}")) == ([1], [3, 2, 1])
    assert get(venue, "?status=soon").status == 400
    for path in ("/4", "/0", f"/{10**25}", "/4/standings.csv", "/4/entrants/ann", "/1/entrants/x"):
        assert get(venue, path).status == 404


def test_a_large_tournament_is_drawn_once_for_all_but_shows_changes_at_once(venue):
    venue.start("round-robin", " ".join(f"p{n}" for n in range(33)))
    before = get(venue).body
    venue.ask("p0 p1")
    assert get(venue).body == before
    venue.rig.advance(0.11)
    assert b'"playing"' in get(venue).body
    venue.rig.run(venue.hub.store.write(organiser.pause, 1, 0))
    assert get(venue).json["status"] == "paused"


def test_one_that_is_over_is_read_once_but_shows_a_ruling_at_once(venue, monkeypatch):
    venue.start("round-robin", "ann ben", games=1)
    venue.play_out("ann ben")
    before = get(venue).json
    venue.rig.advance(5)
    with monkeypatch.context() as patch:
        patch.delattr(tournaments, "existing")
        assert get(venue).json == before
    venue.order(rulings.set_result, 1, "draw", 'a "power" cut ⚡')
    (pairing,) = get(venue).json["pairings"]
    assert pairing["result"] == {"winner": None, "points": [0.5, 0.5], "reason": 'a "power" cut ⚡'}


def test_one_that_is_cancelled_shows_the_result_of_its_last_match(venue):
    venue.start("round-robin", "ann ben")
    venue.ask("ann ben")
    venue.order(organiser.cancel)
    assert get(venue).json["pairings"][0]["status"] == "playing"
    venue.win("ben")
    assert get(venue).json["pairings"][0]["result"]["winner"] == "ben"


def test_a_bye_is_won_whatever_it_is_worth(venue):
    venue.start("swiss", "ann ben cat", games=4)
    (bye,) = [each for each in get(venue).json["pairings"] if each["status"] == "bye"]
    assert bye["result"] == {"winner": bye["players"][0], "points": [4], "reason": "bye"}


def test_bots_play_one_through_over_http(venue):
    ann, ben = Bot(venue.rig, "Ann"), Bot(venue.rig, "Ben")
    venue.start("round-robin", "ann ben")
    entry = {"game": "race", "status": "running", "name": "Ann", "done": False}
    assert get(venue, "/1/entrants/-", Authorization=f"Bearer {ann.token}").json == entry
    assert get(venue, "/1/entrants/-", Authorization="Bearer no").status == 401
    for seat in (0, 1):
        assert ann.look().json["status"] == "waiting"
        ben.look()
        assert ann.sees("status", "seat") == ("playing", seat)
        ben.stop()
        assert (ann.status, ben.status) == ("finished", "finished")
    assert get(venue, "/1/entrants/ann").json == entry | {"status": "finished", "done": True}
    assert venue.points == {"Ann": 2, "Ben": 0}


def test_a_withdrawn_entrant_is_done(venue):
    venue.start("round-robin", "a/b ben cat")
    venue.order(entries.withdraw, "a/b", "")
    assert get(venue, "/1/entrants/a%2Fb").json["done"] is True


def test_the_page_gets_one_round_or_one_entrant(venue):
    venue.start("round-robin", "ann ben cat", games=1)
    venue.play_out("ben cat")

    def numbers(query):
        page = fetch(venue.rig, f"/data/tournaments/1{query}").json
        return [each["number"] for each in page["tournament"]["pairings"]]

    assert (numbers(""), numbers("?round=1"), numbers("?entrant=ann")) == ([2], [1], [2, 3])


def test_an_organiser_runs_one_from_the_page(venue):
    teacher, ann = Member(venue, "Teacher", moderator=True), Member(venue, "Ann")
    made = teacher.do("", game="race", format="swiss", players=["ben"], open=True)
    assert made.json == {"id": 1}
    assert ann.standing() == {"entered": False, "mayJoin": True}
    assert ann.do("/1/join").status == 200
    assert ann.standing() == {"entered": True, "mayJoin": False}
    assert teacher.do("/1/start").status == 200
    assert teacher.do("/1/result", pairing=1, name="Ann", reason="late").status == 200
    assert teacher.do("/1/withdraw", name="ann").status == 200
    assert ann.do("/1/join").json == {"error": "Tournament 1 is finished."}
    log = venue.rig.run(venue.hub.moderation.log())
    assert [each.action for each in log] == ["withdraw", "result", "start", "create"]


def test_nobody_else_does(venue):
    teacher, ann = Member(venue, "Teacher", moderator=True), Member(venue, "Ann")
    venue.create("swiss", "ben cat")
    assert ann.do("", game="race", format="ladder").status == 403
    assert [ann.do(f"/1/{action}").status for action in ("start", "cancel", "join")] == [403] * 3
    assert teacher.do("/1/start", origin="http://elsewhere.test").status == 403
    assert teacher.do("/1/explode").status == 404
    assert teacher.do("", game="race", format="cup").status == 400
    assert teacher.do("", game="race", format="ladder", games=10**30).status == 422
    assert (venue.status, list(venue.points)) == ("open", ["ben", "cat"])


def test_joining_and_leaving_is_rationed(venue):
    ann = Member(venue, "Ann")
    venue.start("ladder", "")
    statuses = [ann.do(f"/1/{action}").status for action in ("join", "leave") * 4]
    assert statuses == [200] * 6 + [429] * 2


def test_an_entrant_is_not_told_to_play_before_the_hub_knows_of_the_start(venue):
    rig = venue.rig
    venue.create("round-robin", "ann ben")
    rig.run(rig.hub.store.write(organiser.start, 1, 0))
    assert fetch(rig, "/api/tournaments/1/entrants/ann").json["status"] == "running"
    venue.ask("ann ben")
    assert venue.statuses == ["playing", "pending"]
