from tests.hub.race import GAMES
from tests.hub.scenes import start_match


def test_a_backup_into_a_folder_is_named_by_the_time(gamehub, config, start_hub, tmp_path):
    start_match(start_hub(games=GAMES))
    done = gamehub("backup", "--config", config)
    (path,) = tmp_path.glob("hub-????????-??????.db")
    assert done == (0, f"Backed up {tmp_path}/hub.db to {path.name}.\n", "")


def test_mistakes(gamehub, config, tmp_path):
    assert gamehub("backup").complaint == f"there is no hub's database at {tmp_path}/gamehub.db"
    assert gamehub("restore", "a.db").complaint == f"there is no hub's database at {tmp_path}/a.db"
    assert "file is not a database" in gamehub("restore", config).complaint
    assert list(tmp_path.iterdir()) == [config]

    gamehub("account", "add", "ann", stdin=b"secret")
    assert gamehub("backup", "gamehub.db").complaint == "gamehub.db exists already"
    assert gamehub("backup", "no/a.db").complaint.endswith("no/a.db: No such file or directory")
    assert gamehub("backup", "a" * 300).complaint.startswith("cannot back up")
    assert (
        gamehub("restore", "gamehub.db").complaint
        == f"{tmp_path}/gamehub.db is the hub's own database"
    )
    assert gamehub("account", "list").out == "ann\n"
