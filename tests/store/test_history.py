import re

from sqlalchemy import event

from gamehub.store import deliveries, history, matches, ratings
from gamehub.store.records import Status
from tests.store.samples import begin, finish


def test_filters_and_paging(connection):
    finish(connection, begin(connection, "ann", "ben"), (0, 1))
    begin(connection, "ben", "cy", game="postal", resumable=True)
    begin(connection, "ann", "cy", "ann")
    matches.recover(connection, 3.0)
    begin(connection, "ben", "ann", game="postal")
    cases = [
        ({}, [4, 3, 2, 1]),
        ({"game": "postal"}, [4, 2]),
        ({"status": Status.HELD}, [2]),
        ({"game": "race", "status": Status.INTERRUPTED}, [3]),
        ({"name": "ann"}, [4, 3, 1]),
        ({"name": "ann", "game": "race"}, [3, 1]),
        ({"name": "ann", "before": 4, "limit": 1}, [3]),
        ({"owners": ["name:ann", "name:ben"]}, [4, 1]),
        ({"before": 3}, [2, 1]),
        ({"before": 10**30, "limit": 1}, [4]),
        ({"before": -(10**30)}, []),
        ({"name": "a%"}, []),
        ({"name": "ann\0"}, []),
        ({"name": "\udcff"}, []),
    ]
    for conditions, ids in cases:
        assert [match.id for match in history.search(connection, **conditions)] == ids, conditions
    for match_id in (0, 5, 2**40, 2**70):
        assert history.load(connection, match_id) is None


WHOLE_TABLE = re.compile(r"^SCAN (?!CONSTANT|\()|Seq Scan", re.MULTILINE)
QUERIES = {
    "leaderboard": lambda c: ratings.leaderboard(c, "race", 10),
    "standings": lambda c: ratings.standings(c, "ann"),
    "one match": lambda c: history.load(c, 1),
    "by game": lambda c: history.search(c, game="race", before=9),
    "by status": lambda c: history.search(c, status=Status.HELD),
    "by game and status": lambda c: history.search(c, game="race", status=Status.HELD),
    "by name": lambda c: history.search(c, name="ann", before=9),
    "by name and game": lambda c: history.search(c, name="ann", game="race"),
    "by owners": lambda c: history.search(c, owners=["name:ann", "name:ben"]),
    "new deliveries": lambda c: deliveries.untried(c, "receiver", [1], 8),
    "failed deliveries": lambda c: deliveries.tried(c, "receiver", [1], 8),
}


def test_no_query_reads_a_whole_table(connection):
    finish(connection, begin(connection, "ann", "ben"), (0, 1))
    sqlite = connection.dialect.name == "sqlite"
    if not sqlite:
        # The planner reads a table this small whole, unless told to avoid it if it can.
        connection.exec_driver_sql("SET enable_seqscan = off")
    statements = []
    event.listen(connection, "before_cursor_execute", lambda *call: statements.append(call[2:4]))
    for name, query in QUERIES.items():
        statements.clear()
        query(connection)
        for number, (sql, values) in enumerate(list(statements)):
            rows = connection.exec_driver_sql(f"EXPLAIN {'QUERY PLAN' * sqlite} {sql}", values)
            plan = "\n".join(row[-1] for row in rows)
            assert not WHOLE_TABLE.search(plan), (name, plan)
            # The first statement finds the page, so it must not sort all that fits.
            assert number or "TEMP B-TREE" not in plan, (name, plan)
