"""Finding the encoding of a text file.

A class list has too few words for a statistical detector, which takes Hélène for a Czech. So a
code page is used only if the text is plainly in it, and otherwise the user is asked.
"""

import json
import re
from contextlib import suppress
from itertools import pairwise

from gamehub.courses.classlists import headings
from gamehub.courses.classlists.records import Unreadable, quoted

_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x19\x1b-\x1f]")
_ASCII_BREAK = r"\x00-\x40\x5b-\x60\x7b-\x7f"
_WORD = re.compile(f"[^{_ASCII_BREAK}]+")
_CELL = re.compile(r'[^,;\t\r\n"]+')
_WESTERN = "cp1252"
_CODE_PAGES = (
    *("cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874"),
    *("gbk", "big5", "cp932", "cp949", "mac-roman", "cp850", "koi8-r", "cp866"),
)
# The letters beyond ASCII that one word may mix, for each language of Windows-1252.
_ALPHABETS = [
    set(letters)
    for letters in (
        *("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíóúüñçàèòï", "áâãàçéêíóôõú", "æøåéöäü"),
        *("áðéíóúýþæö", "äöõüšžå", "áéíóúýšž", "àèéìòù"),
    )
]
# What letters of other code pages turn into, where no Western word has them.
_NOT_WESTERN = re.compile(
    r"iæ$|õs?$|ûcs|[^aeiou]ì\w|^È(?!ve)|\wþ(?![óörúý])|[aeiou]ða[nþ]$|^Ý(?!mi|r|m)"
    r"|^\w*ý(?!r|$)|[a-z][\u2018º]|^[PBTD]ø[ie]|ñsk"
)
_ACCENTS_ONLY = re.compile("[\xc0-\u024f]{5}|^[\xc0-\u024f]{3,}$")
_MARKS = re.compile("[\xa0\xad\u2019\xb4\u2013\u2014…°ª«»“”„·®™©²€•]|\u2018(?=[A-Z])|(?<=^[Nn])º")


def decode(data: bytes, encoding: str | None, guesses: list[str]) -> str:
    """Return the text, with ``\\n`` between its lines."""
    if encoding is not None:
        text = _as_told(data, encoding)
    elif (unicode := _attempt(data, json.detect_encoding(data))) is not None:
        text = unicode
    else:
        text = _in_a_code_page(data, guesses)
    return re.sub(r"\r+\n?", "\n", text).replace("\ufeff", "").rstrip("\x1a")


def _as_told(data: bytes, encoding: str) -> str:
    try:
        text = _attempt(data, encoding)
    except (LookupError, ValueError):
        message = f"there is no encoding called {quoted(encoding)}; give one such as cp1250"
        raise Unreadable(message) from None
    if text is None:
        raise Unreadable(f"it is not in {encoding}; give another --encoding")
    return text


def _attempt(data: bytes, encoding: str) -> str | None:
    with suppress(UnicodeError):
        text = data.decode(encoding)
        # Half of a surrogate pair could not be written out again.
        text.encode()
        return None if _CONTROL.search(text) else text
    return None


def _in_a_code_page(data: bytes, guesses: list[str]) -> str:
    if _CONTROL.search(data.decode("latin-1")):
        raise Unreadable("it is not a CSV file or a workbook; use Save As and choose CSV UTF-8")
    if re.search(rb"[A-Za-z]\xc3[\x80-\xbf][a-z]|^\xef\xbb\xbf", data):
        line = next(n for n, each in enumerate(data.split(b"\n"), 1) if not _is_utf8(each))
        raise Unreadable(f"it is in UTF-8, but line {line} is not; type that line again")
    texts = {page: text for page in (_WESTERN, *_CODE_PAGES) if (text := _attempt(data, page))}
    western = _WESTERN in texts and all(map(_is_western, _foreign_words(texts[_WESTERN])))
    pages = [_WESTERN] if western else [page for page in texts if _has_heading(texts[page])]
    if len({texts[page] for page in pages}) == 1:
        text = texts[pages[0]]
        guesses.append(
            f"Read it as {pages[0]}, in which it has {_example(text)}; "
            "if that is misspelled, give --encoding."
        )
        return text
    readings: dict[str, str] = {}
    for page, text in texts.items():
        if page != _WESTERN and all(map(_is_word, _foreign_words(text))):
            readings.setdefault(_example(text), page)
    listed = ", ".join(f"{page} ({example})" for example, page in readings.items())
    raise Unreadable(
        "its encoding is not known; save it as CSV UTF-8, or give --encoding"
        + (f" and the one that spells it right: {listed}" if listed else " and its code page")
    )


def _is_utf8(line: bytes) -> bool:
    return _attempt(line, "utf-8") is not None


def _foreign_words(text: str) -> list[str]:
    """Return the first words that are not ASCII, without the punctuation that may be in them."""
    words = list(dict.fromkeys(word[:60] for word in _WORD.findall(text) if not word.isascii()))
    return [part for word in words[:2000] for part in _MARKS.split(word) if not part.isascii()]


def _is_word(word: str) -> bool:
    """Tell whether it could be written in any language. A symbol on its own could."""
    capital_inside = any(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(word))
    garbled = capital_inside or _ACCENTS_ONLY.search(word)
    return len(word) == 1 or (word.isalpha() and not garbled)


def _is_western(word: str) -> bool:
    if len(word) == 1:
        return True
    letters = {each for each in word.lower() if not each.isascii()}
    return (
        _is_word(word)
        and any(each.isascii() for each in word)
        and any(letters <= alphabet for alphabet in _ALPHABETS)
        and not _NOT_WESTERN.search(word)
    )


def _has_heading(text: str) -> bool:
    """A known heading that is not ASCII comes out right in only one code page."""
    cells = (cell.strip() for cell in _CELL.findall(text[:2000]))
    return any(
        headings.role(cell) and not cell.isascii() and len(cell) > 1 and _is_word(cell.split()[0])
        for cell in cells
        if headings.key(cell) not in headings.ALSO_NAMES
    ) and all(map(_is_word, _foreign_words(text)))


def _example(text: str) -> str:
    cells = [cell.strip() for cell in _CELL.findall(text) if not cell.isascii()][:20]
    return quoted(max(cells, key=lambda cell: sum(each > "~" for each in cell), default=""))
