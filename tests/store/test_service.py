import pytest

from gamehub.foundation.errors import Reason, Refused
from gamehub.store import history, singletons
from gamehub.store.records import Step
from gamehub.store.schema import counters
from gamehub.store.service import StoreFailed
from tests.hub.scenes import play, start_match, stored


def take(connection):
    return singletons.reserve(connection, "tickets", 1)[0]


def test_writes_that_gather_during_a_commit_share_the_next(rig):
    store, commits = rig.hub.store, []
    room, *_ = start_match(rig)
    store.commit_observers.append(commits.append)
    rig.hold_writes()
    first = rig.begin(store.write(take))
    others = [rig.begin(store.write(take)) for _ in range(5)]
    step = rig.begin(store.append(room.id, 0, Step(0, 2)))
    assert rig.read(history.load, room.id)[1] == []
    rig.release_writes()
    assert [result() for result in (first, *others, step)] == [1, 2, 3, 4, 5, 6, None]
    assert rig.read(history.load, room.id)[1] == [Step(0, 2)]
    assert len(commits) == 2


def refuse(connection):
    take(connection)
    raise Refused(Reason.BUSY, "No.")


def collide(connection):
    take(connection)
    connection.execute(counters.insert(), {"name": "tickets", "value": 0})


@pytest.mark.parametrize(("job", "error"), [(refuse, "No."), (collide, "(?i)unique")])
def test_a_failing_job_leaves_no_trace_and_spares_its_group(rig, job, error):
    store = rig.hub.store
    before, failing, after = map(rig.begin, [store.write(each) for each in (take, job, take)])
    assert (before(), after()) == (1, 2)
    with pytest.raises(Exception, match=error):
        failing()
    assert store.fault is None


def test_an_outage_fails_the_group_and_its_end_is_noticed(rig, log):
    store = rig.hub.store
    rig.break_store()
    refused = rig.begin(store.write(take))
    rig.advance(5)
    with pytest.raises(StoreFailed):
        refused()
    assert store.fault == "database or disk is full"
    rig.heal_store()
    rig.advance(1)
    assert store.fault is None
    assert rig.run(store.write(take)) == 1
    assert log.text().count("cannot write to the store") == 1


def test_stopping_commits_what_has_gathered(rig, start_hub):
    rig.hold_writes()
    pending = [rig.begin(rig.hub.store.write(take)) for _ in range(2)]
    rig.stop()
    assert [result() for result in pending] == [1, 2]
    assert rig.timers == []
    again = start_hub()
    assert again.run(again.hub.store.write(take)) == 3


def test_a_read_sees_one_moment(rig):
    def twice(connection):
        before = history.search(connection)
        start_match(rig)
        return before, history.search(connection)

    assert rig.read(twice) == ([], [])


def test_a_whole_match(rig):
    room, *_ = start_match(rig)
    play(rig, room, 2, 2, 1)
    match = stored(rig, room.id)
    assert (match["moves"], match["result"]["winner"]) == ([2, 2, 1], "ann")
    assert [player["rating"] for player in match["players"]] == [1605, 1395]


def test_failing_reads_are_refused_and_logged_once(start_hub, log):
    def no_files(connection):
        raise OSError(24, "Too many open files")

    rig = start_hub()
    for _ in range(3):
        with pytest.raises(StoreFailed):
            rig.run(rig.hub.store.read(no_files))
    assert log.text().count("cannot read the store: Too many open files") == 1
