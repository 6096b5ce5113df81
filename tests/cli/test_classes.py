import csv
import io
from contextlib import closing
from hashlib import sha256
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sqlalchemy import event

from gamehub.courses.classlists.naming import names_for
from gamehub.foundation.names import is_guest_name
from gamehub.hub.accounts import check_account_name
from gamehub.store import accounts, enrolment, groups
from gamehub.store.backends import make_database


@pytest.fixture
def database_url(either_url):
    return either_url


@pytest.fixture
def enrol(gamehub, config):
    def enrol(text, group="4b"):
        Path("class.csv").write_text(text)
        run = gamehub("account", "import", "class.csv", "--group", group, "-c", config)
        assert run.status == 0, run.err
        return list(csv.DictReader(io.StringIO(run.out)))

    return enrol


def logins(rows):
    return [(row["account"], bool(row["token"])) for row in rows]


def test_a_class_can_log_in(enrol, start_hub):
    (row,) = enrol("Name,Note\nZoë van Dijk,=1+1\n")
    assert list(row) == ["Name", "Note", "account", "password", "token"]
    assert list(row.values())[:3] == ["Zoë van Dijk", "'=1+1", "Zoe_van_Dijk"]
    rig = start_hub()
    account = rig.run(rig.hub.accounts.authenticate("Zoe_van_Dijk", row["password"], None))
    assert rig.run(rig.hub.accounts.by_token(row["token"])).identity == account.identity
    assert rig.read(groups.members, "4B") == [account.identity]
    assert (rig.read(groups.find, "4B"), rig.read(groups.every)) == ("4b", ["4b"])
    assert rig.read(lambda c: c.scalars(groups.owners("4b")).all()) == [account.identity.owner]


def test_a_longer_list_adds_only_the_new_even_among_namesakes(enrol):
    first = enrol("Name,ID,Mark\nAnn Li,0071,\nAnn Li,0072,\nBen Ray,0073,\n")
    assert logins(first) == [("Ann_Li", True), ("Ann_Li2", True), ("Ben_Ray", True)]
    second = enrol("ID;Name;Mark\n70;Ann Li;\n72;Ann Li;8\n73;Ben Rae;5\n71;Ann Li;6\n", "4B")
    assert logins(second) == [
        ("Ann_Li3", True),
        ("Ann_Li2", False),
        ("Ben_Ray", False),
        ("Ann_Li", False),
    ]


def test_without_ids_the_other_cells_tell_namesakes_apart(enrol):
    enrol("ID,Name,Seat\n1,Ann Li,north\n")
    assert logins(enrol("ID,Name,Seat\n1,Al Ho,east\n2,Ann Li,north\n3,Ann Li,south\n")) == [
        ("Al_Ho", True),
        ("Ann_Li", False),
        ("Ann_Li2", True),
    ]


def test_a_stranger_s_account_is_not_taken_over_and_a_removed_one_is_made_anew(
    enrol, gamehub, config
):
    gamehub("account", "add", "annli", "-c", config, stdin=b"secret\n")
    assert logins(enrol("Name\nAnn Li\n")) == [("Ann_Li2", True)]
    gamehub("account", "remove", "Ann_Li2", "-c", config)
    assert logins(enrol("Name\nAnn Li\n")) == [("Ann_Li2", True)]


@pytest.fixture
def run(gamehub, config):
    def run(text, *more):
        Path("class.csv").write_text(text)
        return gamehub("account", "import", "class.csv", "--group", "4b", "-c", config, *more)

    return run


@pytest.fixture
def everybody(gamehub, config):
    return lambda: gamehub("account", "list", "-c", config).out.split()


@pytest.mark.parametrize("failure", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_failure_half_way_adds_nobody_and_can_be_repeated(run, everybody, monkeypatch, failure):
    def fail(*_):
        raise failure

    with monkeypatch.context() as patch:
        patch.setattr(enrolment, "set_listed", fail)
        failed = run("Name\nAnn\nBen\n", "--output", "logins.csv")
    assert (failed.status > 0, everybody(), Path("logins.csv").exists()) == (True, [], False)
    assert ("Nobody was added" in failed.err) == isinstance(failure, OSError)
    assert run("Name\nAnn\nBen\n", "--output", "logins.csv").status == 0
    assert everybody() == ["Ann", "Ben"]


def test_nobody_is_added_whose_password_could_not_be_printed(run, everybody, monkeypatch):
    with monkeypatch.context() as patch, Path("/dev/full").open("w") as full:
        patch.setattr("sys.stdout", full)
        failed = run("Name\nAnn\n")
    assert failed.err.endswith("so added nobody: No space left on device\n")
    assert everybody() == []


@pytest.mark.parametrize("name", ["a_lice", "AIice"])
def test_a_name_that_is_taken_at_the_last_moment_adds_nobody(run, everybody, monkeypatch, name):
    reserve = enrolment.reserve

    def register(connection, count):
        accounts.add(connection, name, "hash", 0)
        return reserve(connection, count)

    with monkeypatch.context() as patch:
        patch.setattr(enrolment, "reserve", register)
        assert "has just been taken. Nobody was added" in run("Name\nAlice\nBen\n").err
    assert everybody() == [name]
    assert run("Name\nAlice\nBen\n").status == 0
    assert {*everybody()} == {name, "Alice2", "Ben"}


def test_a_larger_class_takes_no_more_statements_under_the_write_lock(run, monkeypatch):
    add, counts = enrolment.add, []

    def count(connection, ready):
        statements = []
        event.listen(connection, "before_cursor_execute", lambda *_: statements.append(1))
        add(connection, ready)
        counts.append(len(statements))

    monkeypatch.setattr(enrolment, "add", count)
    for size in (2, 200):
        assert run("Name\n" + "".join(f"P{size}x{n}\n" for n in range(size))).status == 0
    assert counts[0] == counts[1] < 10


def test_listing_needs_no_write_lock(run, gamehub, config, database_url):
    run("Name\nAnn\n")
    with closing(make_database(database_url)) as database, database.writing():
        for command in (["account", "list"], ["token", "list", "Ann"], ["bans"]):
            assert gamehub(*command, "-c", config).status == 0
        assert run("Name\nAnn\nBen\n", "--dry-run").status == 0


def test_a_dry_run_shows_the_accounts_and_adds_nobody(run, everybody):
    run("Name\nAnn\n")
    dry = run("Ann\nBen\n", "--dry-run", "--output", "logins.csv")
    assert dry.out == "column 1,account,password,token\r\nAnn,Ann,,\r\nBen,Ben,,\r\n"
    assert "took line 1, 'Ann', for a person" in dry.err
    assert dry.err.endswith("Would add 1 to the group 4b; 1 had accounts already.\n")
    assert (everybody(), Path("logins.csv").exists()) == (["Ann"], False)


def test_a_dry_run_starts_no_database(gamehub):
    Path("class.csv").write_text("Name\nAnn\n")
    assert "Ann,Ann,," in gamehub("account", "import", "class.csv", "--group", "g", "--dry-run").out
    assert [path.name for path in Path().iterdir()] == ["class.csv"]


def test_the_output_is_for_excel_and_is_never_overwritten(run, everybody):
    assert run("Name\nZoë\n", "--output", "logins.csv").out == ""
    saved = Path("logins.csv").read_bytes()
    assert saved.startswith(b"\xef\xbb\xbfName,account,password,token\r\nZo\xc3\xab,Zoe,")
    assert Path("logins.csv").stat().st_mode & 0o777 == 0o600
    for path, complaint in [("logins.csv", "exists"), ("no/x.csv", "folder"), ("x.xlsx", "x.csv")]:
        assert complaint in run("Name\nBen\n", "--output", path).complaint
    assert (Path("logins.csv").read_bytes(), everybody()) == (saved, ["Zoe"])


def test_a_number_that_is_added_takes_nobody_s_own_name(enrol):
    rows = enrol("Name\nBot\nBot\nBot 2\nBot\nBot3\n")
    assert [row["account"] for row in rows] == ["Bot", "Bot4", "Bot_2", "Bot5", "Bot3"]


@pytest.mark.parametrize(
    "lists",
    [
        # The same column under another heading, and as a spreadsheet saves it.
        ["OrgDefinedId,Name\n#07,Li Na\n", "ID,Name\n9,Li Na\n7,Li Na\n"],
        ["Kennzahl,Name\n70011,Li Na\n", "Kennzahl,Name,Lab\n70012,Li Na,1\n70011,Li Na,2\n"],
        # Another column of ids has come first, or the first has gone.
        ["Name,Email\nLi Na,a@x\n", "ID,Name,Email\n8,Li Na,b@x\n9,Li Na,a@x\n"],
        ["ID,Name,Email\n7,Li Na,a@x\n", "Name,Email\nLi Na,b@x\nLi Na,A@x\n"],
        ["ID,Name\n7,Li Na\n", "ID,SIS User ID,Name\n31,8,Li Na\n32,7,Li Na\n"],
        # The ids came with the second list.
        ["Name\nLi Na\n", "ID,Name\n7,Li Na\n", "ID,Name\n8,Li Na\n7,Li Na\n"],
        ["ID,Name\n7,Li Na\n", "Email,Name\na@x,Na Li\n", "Email,Name\nb@x,Li Na\na@x,Li Na\n"],
    ],
)
def test_a_namesake_ahead_of_a_member_is_told_from_her_by_any_id(enrol, lists):
    *_, last = (enrol(text) for text in lists)
    assert logins(last) == [("Li_Na2", True), ("Li_Na", False)]


def test_a_list_with_other_numbers_makes_no_second_accounts(run, everybody):
    run("ID,Name\n11,Ann\n12,Ben\n13,Cy\n")
    assert "by name alone" in run("ID,Name\n12,Ann\n13,Ben\n14,Cy\n11,Di\n").err
    assert everybody() == ["Ann", "Ben", "Cy", "Di"]


def test_the_members_that_release_2_stored_are_recognised(enrol, database_url):
    def digest(text):
        return sha256(text.encode()).hexdigest()[:32]

    enrol("Name\nBen\n")
    with closing(make_database(database_url)) as database, database.writing() as connection:
        member = accounts.add(connection, "Li_Na", "hash", 0).identity
        groups.add(connection, "4b", member, groups.Fingerprint(*map(digest, ["lina", "7", "x"])))
    assert logins(enrol("ID,Name\n8,Li Na\n")) == [("Li_Na2", True)]
    assert logins(enrol("ID,Name\n07,Li Na-Wu\n")) == [("Li_Na", False)]


@pytest.mark.parametrize("group", ["", " ", "a/b", "..", "x" * 41, "a\nb"])
def test_a_group_s_name_must_fit_in_an_address(gamehub, group):
    assert "--group" in gamehub("account", "import", "class.csv", "--group", group).complaint


@pytest.mark.parametrize(
    ("person", "name"),
    [
        ("Seán O\N{RIGHT SINGLE QUOTATION MARK}Neil", "Sean_ONeil"),
        ("Jean-Luc Ørsted", "Jean-Luc_Orsted"),
        ("Иван Петров", "Ivan_Petrov"),
        ("Servaas Roos Ervin", "Srvaas_Roos_rvin"),
        ("House Easy", "House_Easy2"),
        ("20231187", "p20231187"),
        ("Guest 1001", "pGuest_1001"),
        ("Maria del Carmen de la Fuente", "Maria_del_Carmen_de_la"),
    ],
)
def test_names(person, name):
    assert next(names_for(person)) == name


@given(st.text("serv -'ë李=19", max_size=40).map(lambda text: f"{text}x"))
def test_every_person_gets_a_valid_name(person):
    name = next(names_for(person))
    check_account_name(name)
    assert not is_guest_name(name)
