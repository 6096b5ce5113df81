import os
import pty
import select

import pytest

from gamehub.foundation.errors import Reason
from tests.e2e.process import GAMEHUB, PATIENCE
from tests.hub.scenes import refused


def test_an_account_s_life_beside_a_running_hub(gamehub, config, start_hub):
    rig = start_hub()

    def log_in(password):
        return rig.run(rig.hub.accounts.authenticate("ann", password, None)).identity.name

    added = gamehub("account", "add", "Ann", "--config", config, stdin=b" first one \n")
    assert added == (0, "Added the account Ann.\n", "")
    assert log_in(" first one ") == "Ann"

    assert gamehub("-c", config, "account", "passwd", "ANN", stdin="zwölf\r\n".encode())[0] == 0
    assert log_in("zwölf") == "Ann"
    with refused(Reason.BAD_PASSWORD):
        log_in(" first one ")

    assert gamehub("account", "--config", config, "list").out == "Ann\n"
    assert gamehub("account", "remove", "ann", "--config", config).status == 0
    assert gamehub("account", "list", "--config", config) == (0, "", "")


def test_without_a_file_it_uses_the_hub_s_default_database(gamehub, tmp_path):
    added = gamehub("account", "add", "ann", stdin=b"secret")
    assert (added.status, added.err) == (0, f"Starting a new database, {tmp_path}/gamehub.db.\n")
    assert (tmp_path / "gamehub.db").stat().st_mode & 0o077 == 0


def test_only_adding_makes_a_database(gamehub, tmp_path):
    assert "there is no hub's database at" in gamehub("account", "remove", "ann").complaint
    assert gamehub("account", "list")[:2] == (0, "")
    assert list(tmp_path.iterdir()) == []


def test_a_released_name_takes_another_key(gamehub, config, start_hub):
    rig = start_hub()
    rig.run(rig.hub.accounts.identify("othello", "ann", b"lost"))
    with refused(Reason.NAME_TAKEN):
        rig.run(rig.hub.accounts.identify("othello", "ann", b"new"))
    assert gamehub("account", "release", "ann", "--config", config).status == 0
    assert rig.run(rig.hub.accounts.identify("othello", "ann", b"new")).verified


@pytest.mark.parametrize(
    ("arguments", "stdin", "complaint"),
    [
        ("add A_nn", b"secret", "The name A_nn is taken."),
        ("add 9lives", b"secret", "A name is 1 to 22"),
        ("add HouseEasy", b"secret", "belongs to a house bot"),
        ("add ben", b"", "A password is 1 to 200"),
        ("add ben", b"\xff\n", "A password is 1 to 200"),
        ("passwd ben", b"secret", "There is no account called ben."),
        ("remove ben", b"", "There is no account called ben."),
        ("release ann", b"", "The name ann is not bound to a key."),
        ("release \udcff", b"", "is not a name"),
        ("add", b"", "required: NAME (see gamehub account add --help)"),
        ("", b"", "required: COMMAND"),
    ],
)
def test_a_mistake_is_one_line_and_changes_nothing(gamehub, arguments, stdin, complaint):
    gamehub("account", "add", "ann", stdin=b"secret")
    assert complaint in gamehub("account", *arguments.split(), stdin=stdin).complaint
    assert gamehub("account", "list").out == "ann\n"


def test_a_misspelt_section_does_not_lead_to_the_default_database(gamehub, config):
    config.write_text(config.read_text().replace("storage", "storge"))
    assert "did you mean 'storage'?" in gamehub("account", "list", "-c", config).complaint


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.parametrize(("again", "status"), [(b"sesame", 0), (b"sezame", 1)])
def test_a_terminal_is_asked_twice_and_shows_no_password(config, again, status):
    pid, terminal = pty.fork()
    if pid == 0:
        os.execv(GAMEHUB[0], [*GAMEHUB, "account", "add", "ann", "--config", config])
    shown = b""
    for prompt, answer in [(b"Password: ", b"sesame\n"), (b"again: ", again + b"\n")]:
        while not shown.endswith(prompt):
            assert select.select([terminal], [], [], PATIENCE)[0]
            shown += os.read(terminal, 1000)
        os.write(terminal, answer)
    assert os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]) == status
    assert b"sesame" not in shown + os.read(terminal, 1000)
    os.close(terminal)
