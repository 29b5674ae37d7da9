"""Decoding a user's own words, where a wrong guess at the code page would garble them for good."""

import re
import unicodedata
from contextlib import suppress
from itertools import pairwise

from morsedb.errors import InputError
from morsedb.formats.reading.decoding import CODE_PAGES, decode, unicode_encoding
from morsedb.formats.reading.source import quoted

_ENOUGH_FOR_STATISTICS = 40
_FOREIGN_WORD = re.compile(r"(?<![A-Za-z])[A-Za-z]*+[^\0-\x7f][^\0-@\[-`{-\x7f]*+")
_WITHIN_WORDS = "’–—·×²³"


def decode_prose(data: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, and a notice that names its code page if that was a guess.

    A guess is made only if no other code page gives other plausible words.

    >>> decode_prose("Gröbner".encode("cp1252"))
    ('Gröbner', ['read the text as cp1252; if it looks wrong, give --encoding'])
    """
    if known := encoding or unicode_encoding(data):
        return decode(data, known), []
    pages: dict[str, str] = {}
    for page in sorted(CODE_PAGES, key=lambda page: page != "cp1252"):
        with suppress(InputError):
            text = decode(data, page)
            if all(map(_is_plausible, _FOREIGN_WORD.findall(text))):
                pages.setdefault(text, page)
    if len(pages) > 1 and (likely := _by_statistics(data)) in pages.values():
        pages = {text: page for text, page in pages.items() if page == likely}
    if len(pages) != 1:
        raise InputError(_doubt(pages))
    ((text, page),) = pages.items()
    return text, [f"read the text as {page}; if it looks wrong, give --encoding"]


def _is_plausible(word: str) -> bool:
    """Whether a word keeps to one alphabet, with no stray capital or sign among its letters."""
    letters = "".join(filter(str.isalpha, word))
    alphabets = {unicodedata.name(letter, "?").split()[0] for letter in letters}
    inner = re.sub(r"^[\W_]++|\W++$", "", word)
    return (
        ("LATIN" not in alphabets or len(alphabets) == 1)
        and not ("LATIN" in alphabets and re.search(r"[^\0-\x7f]{4}", letters))
        and not any(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(letters))
        and not any(unicodedata.category(c) in ("Cc", "Co", "Sk") for c in word)
        and ("LATIN" not in alphabets or all(c.isalpha() or c in _WITHIN_WORDS for c in inner))
    )


def _by_statistics(data: bytes) -> str | None:
    """The code page of a text that is long enough to show its language, if that is not Western."""
    if sum(map(len, re.findall(rb"[\x80-\xff]{3,}+", data))) < _ENOUGH_FOR_STATISTICS:
        return None
    from charset_normalizer import from_bytes

    best = from_bytes(
        b" ".join(re.findall(rb"[\x80-\xff]\S*+", data)), cp_isolation=CODE_PAGES
    ).best()
    return best.encoding if best and best.coherence > 0.3 else None


def _doubt(pages: dict[str, str]) -> str:
    words = zip(*(_FOREIGN_WORD.findall(text) for text in pages), strict=False)
    telling = next((each for each in words if len(set(each)) > 1), ())
    readings = [f"{quoted(w)} in {page}" for w, page in zip(telling, pages.values(), strict=False)]
    doubt = f": it may have {', or '.join(readings[:4])}" if readings else ""
    return f"the text is not UTF-8, and its encoding is in doubt{doubt}; name it with --encoding"
