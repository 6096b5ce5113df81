"""Whole tournaments on real hubs that are killed again and again."""

import json
import random
from collections import Counter
from itertools import permutations

import pytest

from tests.e2e.crowd import Crowd
from tests.e2e.test_postgres import get

QUICK = {"reply_delay": 0}


def create(hub, format, size, *more):
    names = ",".join(f"p{number}" for number in range(size))
    line = ["create", "othello", "--format", format, "--players", names, "--wait", "30", *more]
    assert hub.command("tournament", *line, "--start").stdout == "1\n"


def decided(hub):
    return {e["number"]: e for e in get(hub, "tournaments/1")["pairings"] if e["result"]}


def results_heard(crowd):
    """Return the matches whose end their first player heard, each as its lines."""
    return [
        tuple(lines)
        for member in crowd.members.values()
        for lines in member.matches
        if lines[-1].startswith(b"GAMEOVER") and lines[0].split(b"~")[1] == member.name
    ]


def check_whole(hub, heard):
    """Every pairing has one finished match, and nothing that was heard is missing or doubled."""
    export = json.loads(hub.command("tournament", "export", "1").stdout)
    pairings = [each for each in export["pairings"] if each["status"] != "bye"]
    assert (export["status"], {each["status"] for each in pairings}) == ("finished", {"played"})
    matches = {match["id"]: match for match in export["matches"]}
    assert len(matches) == len(pairings)
    # Once it is over, the crowd's clients meet as strangers.
    finished = get(hub, f"matches?status=finished&limit=500&before={max(matches) + 1}")["matches"]
    assert {match["id"] for match in finished} == set(matches)
    points, stored = Counter(), Counter()
    for pairing in pairings:
        match = matches[pairing["match"]]
        assert [player["name"] for player in match["players"]] == pairing["players"]
        winner = match["result"]["winner"]
        points.update({winner: 1} if winner else dict.fromkeys(pairing["players"], 0.5))
        start = "NEWGAME~{}~{}".format(*pairing["players"]).encode()
        stored[start, *(b"MOVE~%d" % move for move in match["moves"])] += 1
    for place in export["standings"]:
        assert place["points"] == points[place["name"]] + place["byes"] * export["games"]
    assert Counter(lines[:-1] for lines in heard) <= stored
    return pairings


def play_and_kill(hub, size, moves):
    """Play some moves or to the end, kill the hub, and return the results that were heard."""
    left = sum(not each["result"] for each in get(hub, "tournaments/1")["pairings"])
    with Crowd(hub.ports["othello"], size, remember=True) as crowd:
        crowd.queue()
        crowd.run(lambda: crowd.moves >= moves or crowd.finished >= left)
        hub.kill()
        crowd.hear_out()
    return results_heard(crowd)


SLOW = [pytest.mark.slow, pytest.mark.timeout(1800)]


@pytest.mark.parametrize(
    ("format", "size", "longest"),
    [
        ("round-robin", 3, 300),
        pytest.param("round-robin", 10, 700, marks=SLOW),
        pytest.param("swiss", 15, 900, marks=SLOW),
        pytest.param("knockout", 13, 500, marks=SLOW),
    ],
)
def test_a_kill_at_any_moment_loses_and_doubles_nothing(run_hub, format, size, longest):
    chance, heard, before, kills = random.Random(size), [], {}, 0
    hub = run_hub(othello=QUICK)
    create(hub, format, size)
    while get(hub, "tournaments/1")["status"] == "running":
        # Results are being written, and the next matches started, when the first matches end.
        moves = chance.choice([chance.randrange(1, longest), size // 2 * 60 - chance.randrange(4)])
        heard += play_and_kill(hub, size, moves)
        hub.start()
        kills += 1
        now = decided(hub)
        assert before.items() <= now.items()
        before = now
    pairings = check_whole(hub, heard)
    assert kills > 1
    if format == "round-robin":
        everybody = [f"p{number}" for number in range(size)]
        assert sorted(tuple(each["players"]) for each in pairings) == [*permutations(everybody, 2)]


@pytest.mark.slow
def test_another_hub_takes_over(run_hub, postgres, tmp_path):
    storage = {"url": postgres.create_database()}
    east, west = (run_hub(tmp_path / name, storage=storage, othello=QUICK) for name in "ew")
    create(west, "round-robin", 4)
    heard = play_and_kill(east, 4, 300)
    assert len(decided(west)) >= len(heard) > 0
    left = 12 - len(decided(west))
    with Crowd(west.ports["othello"], 4, remember=True) as crowd:
        crowd.queue()
        crowd.run(lambda: crowd.finished == left)
        west.log.wait_for("tournament 1 has finished")
    assert len(check_whole(west, heard + results_heard(crowd))) == 12
