"""SIGKILL at random moments under load."""

import random
import sqlite3
from collections import Counter, defaultdict
from contextlib import closing

from tests.e2e.crowd import Crowd


def check_store(path, crowd, after):
    """Compare Othello's matches with ids above ``after`` with what was heard; return the last."""
    with closing(sqlite3.connect(path)) as database:
        query = database.execute
        assert query("PRAGMA integrity_check").fetchall() == [("ok",)]
        status = dict(query("SELECT id, status FROM matches WHERE game = 'othello'"))
        seats = query("SELECT match_id, name, rating FROM seats ORDER BY match_id, seat")
        seats = [each for each in seats if each[0] in status]
        moves = defaultdict(list)
        for match, move in query("SELECT match_id, move FROM steps ORDER BY match_id, number"):
            moves[match].append(b"MOVE~%s" % move.encode())
        tallies = dict(
            query("SELECT name, wins + draws + losses FROM ratings WHERE game = 'othello'")
        )

    assert set(status.values()) <= {"finished", "interrupted"}
    assert tallies == Counter(name for match, name, _ in seats if status[match] == "finished")
    assert all((rating is None) == (status[match] == "interrupted") for match, _, rating in seats)
    for member in crowd.members.values():
        own = [match for match, name, _ in seats if name.encode() == member.name and match > after]
        assert 0 <= len(own) - len(member.matches) <= 1
        for match, (_, *heard) in zip(own, member.matches, strict=False):
            if heard and heard[-1].startswith(b"GAMEOVER"):
                assert (status[match], moves[match]) == ("finished", heard[:-1])
            else:
                assert moves[match][: len(heard)] == heard
    return max(status)


def kill_under_load(hub, kills, chance):
    """Kill ``hub``, start it and check its store, so many times. Yield each crowd that it had."""
    last = 0
    for _ in range(kills):
        # The same names each time: nobody is locked out by a match from before.
        with Crowd(hub.ports["othello"], 20, remember=True, short=True) as crowd:
            crowd.queue()
            crowd.play(chance.randrange(1, 300))
            # Else it would always die just after a commit.
            crowd.play_at(None, chance.uniform(0, 0.005))
            hub.kill()
            crowd.hear_out()
        hub.start()
        last = check_store(hub.folder / "gamehub.db", crowd, last)
        yield crowd


def test_every_move_that_was_heard_survives(run_hub):
    crowds = list(kill_under_load(run_hub(othello={"reply_delay": 0}), 3, random.Random(3)))
    assert sum(crowd.finished for crowd in crowds) > 10
