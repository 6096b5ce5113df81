import sys
from contextlib import closing

import pytest

from gamehub.foundation.errors import SetupError
from gamehub.store import upgrade
from gamehub.store.backends import make_database


@pytest.mark.parametrize(
    "url",
    [
        "hub.db",
        "sqlite://",
        "sqlite://data/hub.db",
        "sqlite:///hub.db?mode=ro",
        "sqlite:///:memory:",
        "mysql://a:hunter2@b/c",
        "postgresql://a:hunter2",
    ],
)
def test_a_bad_url_is_not_repeated(url):
    with pytest.raises(SetupError, match=r"storage\.url must be like") as caught:
        make_database(url)
    assert "hunter2" not in str(caught.value)


def test_a_path_that_the_locale_cannot_spell():
    with pytest.raises(SetupError, match="a character that the locale lacks"):
        make_database("sqlite:///\ud800.db")


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    with pytest.raises(SetupError, match=r"needs the extra gamehub\[postgres\]"):
        make_database("postgresql:///gamehub")


def complaint(url):
    with closing(make_database(url)) as database, pytest.raises(SetupError) as caught:
        upgrade.prepare(database)
    (line,) = str(caught.value).splitlines()
    assert "hunter2" not in line
    return line


def test_an_unusable_server_is_one_line_without_the_password(postgres):
    latin = postgres.create_database("ENCODING 'LATIN1' TEMPLATE template0")
    assert "must be created with the encoding UTF8" in complaint(latin)
    assert '"nowhere" does not exist' in complaint(postgres.url("nowhere"))
    assert "sslmoed" in complaint(postgres.url() + "?sslmoed=require&password=hunter2")


def test_commits_wait_for_the_disk_whatever_the_server_s_default(postgres):
    url = postgres.create_database() + "?options=-csynchronous_commit%3Doff"
    with closing(make_database(url)) as database, database.writing() as connection:
        assert connection.exec_driver_sql("SHOW synchronous_commit").scalar() == "on"
