import io
import random
import stat
import zipfile
from contextlib import suppress

import pytest

from gamehub.bots import bundle, recipe
from gamehub.foundation.errors import SetupError


def zipped(files, compression=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", compression) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return packed.getvalue()


def link(name):
    entry = zipfile.ZipInfo(name)
    entry.external_attr = (stat.S_IFLNK | 0o777) << 16
    return entry


def test_a_zip_of_a_folder_is_that_folder_without_its_clutter():
    files = {"mine/": "", "mine/bot.py": "a", "mine\\lib\\b.py": "b", "__MACOSX/mine/._bot.py": "c"}
    assert bundle.unpack("it.ZIP", zipped(files)) == {"bot.py": b"a", "lib/b.py": b"b"}


def test_a_folder_is_packed_and_unpacked_whole(tmp_path):
    for name in ("bot.py", "data/book", ".git/config"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(name)
    assert bundle.unpack(*bundle.pack(tmp_path)) == {"bot.py": b"bot.py", "data/book": b"data/book"}
    (tmp_path / "more").symlink_to(tmp_path / "data")
    with pytest.raises(SetupError, match="more is a link"):
        bundle.pack(tmp_path)


@pytest.mark.parametrize(
    ("make", "problem"),
    [
        (lambda: zipped({"../bot.py": ""}), "a path that leaves its folder"),
        (lambda: zipped({"a\\..\\..\\bot.py": ""}), "a path that leaves its folder"),
        (lambda: zipped({"/tmp/bot.py": ""}), "a path that leaves its folder"),
        (lambda: zipped({link("bot.py"): "elsewhere"}), "has a link, bot.py"),
        (lambda: zipped({"a": "", "a/b": ""}), "a file and a folder of one name"),
        (lambda: zipped({"x" * 300: ""}), "no file can have the name"),
        (lambda: zipped({"big": bytes(33 << 20)}), "holds more than 32 MiB"),
        (lambda: zipped({"big": "x"}, zipfile.ZIP_BZIP2), "make an ordinary zip"),
        (lambda: zipped(dict.fromkeys(map(str, range(2001)), "")), "more than 2000 files"),
        (lambda: bytes(bundle.LARGEST + 1), "larger than 5 MiB"),
        (lambda: b"def choose(state): ...", "is not a zip file"),
    ],
)
def test_a_bad_zip_gets_one_line(make, problem):
    with pytest.raises(SetupError, match=problem) as raised:
        bundle.unpack("it.zip", make())
    assert "\n" not in str(raised.value)


def test_a_damaged_zip_is_read_or_refused():
    whole, chance, refused = zipped({"a/bot.py": "x" * 99, "b": "y"}), random.Random(1), 3000
    for _ in range(3000):
        damaged = bytearray(whole)
        for _ in range(2):
            damaged[chance.randrange(len(whole))] = chance.randrange(256)
        with suppress(SetupError):
            bundle.unpack("it.zip", bytes(damaged))
            refused -= 1
    assert refused > 1000


def test_among_python_files_the_bot_is_bot_py():
    assert recipe.find("it", ["search.py", "bot.py", "lib/x.c"], None) == recipe.Function("bot.py")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_recipe_is_read_however_it_was_saved(encoding):
    text = 'run = "java Zoë"\r\nspeaks = "protocol"\r\ninput = ["{name}"]'.encode(encoding)
    found = recipe.find("it", ["bot.toml"], lambda name: text)
    assert found == recipe.Recipe("java Zoë", speaks="protocol", input=("{name}",))
