import shutil
import sqlite3
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import inspect

from gamehub.foundation.errors import SetupError
from gamehub.store import formats, schema, upgrade
from gamehub.store.sqlite import SQLite
from tests.store.samples import contents, fill

MIGRATION = """
import sqlalchemy as sa
from alembic import op

revision, down_revision = "next", "{newest}"

def upgrade():
    op.add_column("accounts", sa.Column("motto", sa.Text()))
    op.execute("{statement}")
"""


@pytest.fixture
def release_a_migration(tmp_path, monkeypatch):
    def release(statement="UPDATE accounts SET motto = 'hello'"):
        folder = shutil.copytree(formats.MIGRATIONS, tmp_path / "migrations")
        source = MIGRATION.format(newest=formats.known()[0], statement=statement)
        (folder / "versions/next.py").write_text(source)
        monkeypatch.setattr(formats, "MIGRATIONS", folder)

    return release


def format_of(database):
    with database.reading() as connection:
        return formats.identify(database, connection)


def test_the_migrations_make_the_schema(connection):
    assert compare_metadata(MigrationContext.configure(connection), schema.metadata) == []
    # Alembic does not compare primary keys.
    for name, table in schema.metadata.tables.items():
        key = inspect(connection).get_pk_constraint(name)["constrained_columns"]
        assert key == [column.name for column in table.primary_key]


def test_a_start_backs_up_and_then_migrates(database, release_a_migration, start_hub, log):
    assert upgrade.prepare(database) is None
    fill(database)
    before, old = contents(database), format_of(database)
    release_a_migration()
    rig = start_hub()
    assert rig.read(lambda c: c.exec_driver_sql("SELECT DISTINCT motto FROM accounts").all()) == [
        ("hello",)
    ]
    (path,) = database.home.parent.glob(f"*-format-{old}.db")
    assert f"its backup is {path}" in log.text()
    with closing(SQLite(path)) as backup:
        assert (format_of(backup), contents(backup)) == (old, before)
    assert upgrade.prepare(database) is None


def test_a_lost_table_is_named(database):
    upgrade.prepare(database)
    with database.restructuring() as connection:
        schema.ratings.drop(connection)
    with pytest.raises(SetupError, match="has lost its table ratings"):
        upgrade.prepare(database)


def test_a_failing_migration_changes_nothing(database, release_a_migration):
    upgrade.prepare(database)
    old = format_of(database)
    release_a_migration("UPDATE nothing_at_all SET x = 1")
    with pytest.raises(SetupError, match=r"cannot upgrade .* unchanged: .*nothing_at_all"):
        upgrade.prepare(database)
    assert format_of(database) == old
    with database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), schema.metadata) == []


def test_no_upgrade_under_a_running_hub(database, release_a_migration, start_hub):
    start_hub()
    release_a_migration()
    with pytest.raises(SetupError, match="another hub is using the database"):
        upgrade.prepare(database)


def test_a_newer_format_is_refused(database, start_hub):
    upgrade.prepare(database)
    with database.writing() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(SetupError, match="from a newer version of gamehub"):
        start_hub()


@pytest.mark.parametrize("table", ["recipes (name TEXT)", "alembic_version (version_num TEXT)"])
def test_another_program_s_database_is_refused(database, table):
    with database.writing() as connection:
        connection.exec_driver_sql(f"CREATE TABLE {table}")
    with pytest.raises(SetupError, match="has tables that are not gamehub's"):
        upgrade.prepare(database)


def a_letter(path):
    path.write_text("Dear Ann,\n" * 100)


def another_program_s(path):
    path.unlink()
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("CREATE TABLE recipes (name TEXT)")


def cut_short(path):
    path.write_bytes(path.read_bytes()[:20_000])


def overwritten(path):
    with closing(sqlite3.connect(path)) as connection:
        query = "SELECT rootpage FROM sqlite_master WHERE name = 'steps'"
        (page,) = connection.execute(query).fetchone()
    with path.open("r+b") as file:
        file.seek((page - 1) * 4096)
        file.write(b"\xff" * 4096)


@pytest.mark.parametrize(
    ("spoil", "why"),
    [
        (a_letter, "file is not a database"),
        (another_program_s, "not gamehub's"),
        (cut_short, "malformed"),
        (overwritten, "corrupt|malformed"),
    ],
)
def test_an_unusable_file_is_one_line_and_is_left_as_it_was(tmp_path, spoil, why):
    path = tmp_path / "hub.db"
    with closing(SQLite(path)) as database:
        upgrade.prepare(database)
    spoil(path)
    before = path.read_bytes()
    with closing(SQLite(path)) as database, pytest.raises(SetupError, match=why) as caught:
        upgrade.prepare(database)
    assert str(path) in str(caught.value)
    assert "\n" not in str(caught.value)
    assert path.read_bytes() == before
