import csv
import io
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gamehub.cli.classes import names_for
from gamehub.hub.accounts import check_account_name
from gamehub.names import is_guest_name
from gamehub.store import groups, tokens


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


def test_a_failure_half_way_adds_nobody(enrol, gamehub, config, monkeypatch):
    add = tokens.add

    def fail_at_ben(connection, identity, *more):
        if identity.name == "Ben":
            raise OSError(28, "No space left on device")
        return add(connection, identity, *more)

    monkeypatch.setattr(tokens, "add", fail_at_ben)
    Path("class.csv").write_text("Name\nAnn\nBen\n")
    run = gamehub("account", "import", "class.csv", "--group", "4b", "-c", config)
    assert (run.err.endswith("No space left on device\n"), run.out) == (True, "")
    assert gamehub("account", "list", "-c", config).out == ""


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
