from contextlib import closing

import pytest

from gamehub.foundation.errors import SetupError
from gamehub.store import accounts, backups, upgrade
from gamehub.store.sqlite import SQLite
from tests.store.samples import contents, fill


@pytest.fixture
def original(tmp_path):
    with closing(SQLite(tmp_path / "original.db")) as database:
        upgrade.prepare(database)
        fill(database)
        yield database


def test_every_row_goes_in_and_comes_out_again(original, database, tmp_path):
    expected = contents(original)
    assert [name for name, rows in expected.items() if not rows] == ["hubs"]
    backups.restore(original.home, database)
    assert contents(database) == expected
    with database.reading() as connection:
        unfinished = "SELECT count(*) FROM matches WHERE result IS NULL"
        assert connection.exec_driver_sql(unfinished).scalar() == 2

    (folder := tmp_path / "backups").mkdir()
    backups.back_up(database, folder / "copy.db")
    assert [(p.name, p.stat().st_mode & 0o777) for p in folder.iterdir()] == [("copy.db", 0o600)]
    with closing(SQLite(folder / "copy.db")) as copy:
        assert contents(copy) == expected


def test_a_backup_has_nothing_of_a_transaction_under_way(database, tmp_path):
    upgrade.prepare(database)
    fill(database)
    expected = contents(database)
    with database.writing() as connection:
        accounts.add(connection, "late", "hash", 9.0)
        backups.back_up(database, tmp_path / "copy.db")
    with closing(SQLite(tmp_path / "copy.db")) as copy:
        assert contents(copy) == expected


def test_only_a_stopped_hub_that_holds_nothing_is_overwritten(original, database, start_hub):
    rig = start_hub()
    with pytest.raises(SetupError, match="another hub is using"):
        backups.restore(original.home, database)
    rig.stop()
    backups.restore(original.home, database)
    with pytest.raises(SetupError, match="has accounts or matches"):
        backups.restore(original.home, database)
    assert contents(database) == contents(original)


def test_a_running_hub_s_file_is_not_copied_from(original, database):
    with original.reading() as connection:
        original.claim(connection)
    with pytest.raises(SetupError, match=r"another hub is using the database .*original"):
        backups.restore(original.home, database)
