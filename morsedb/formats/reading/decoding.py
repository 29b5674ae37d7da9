"""From a file's bytes to its text, whatever program saved it."""

import codecs
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from morsedb.errors import InputError
from morsedb.formats.reading.source import quoted

CHUNK = 1 << 18
"""The bytes of a stream that are read at once. The first such piece may end inside a character."""

_MARKS = {  # UTF-32's mark begins with UTF-16's, so it is tried first
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
CODE_PAGES = [*(f"cp{page}" for page in range(1250, 1259)), "gb18030", "big5", "cp932", "cp949"]
_LINE_END = re.compile("\r\r?\n|[\n\r\x85\u2028\u2029]")
_NOT_TEXT = "this is not a text file; unpack it, or save it as text or CSV"


def decode(data: bytes, encoding: str | None = None) -> str:
    r"""The text of a file, without byte-order marks and with every line ending in ``\n``.

    >>> decode("x²\r\ny".encode("utf-16"))
    'x²\ny'
    """
    return "\n".join(decode_lines([data], encoding or find_encoding(data)))


def split_lines(text: str) -> list[str]:
    return _LINE_END.split(text.replace("\ufeff", ""))


def decode_lines(chunks: Iterable[bytes], encoding: str) -> Iterator[str]:
    """The lines of a file that comes in pieces, which may be cut anywhere."""
    try:
        "".encode(encoding)
        decoder = codecs.getincrementaldecoder(encoding)()
    except (LookupError, ValueError):
        raise InputError(f"{quoted(encoding)} is no text encoding; try utf-8 or cp1252") from None
    done, rest = 0, ""
    for chunk in chain(chunks, [None]):
        try:
            text = rest + decoder.decode(chunk or b"", final=chunk is None).replace("\ufeff", "")
        except UnicodeError as error:
            line = done + 1 + (chunk or b"").count(b"\n", 0, getattr(error, "start", 0))
            raise InputError(
                f"line {line} is not valid {encoding}; name the file's encoding with --encoding"
            ) from None
        if "\0" in text:
            raise InputError(_NOT_TEXT)
        # A carriage return waits for the line feed that may begin the next piece.
        whole = text if chunk is None else text.rstrip("\r")
        *lines, rest = _LINE_END.split(whole)
        rest += text[len(whole) :]
        done += len(lines)
        yield from lines
    yield rest.rstrip("\x1a")


def unicode_encoding(data: bytes) -> str | None:
    """The Unicode encoding that a file or its start shows, if any."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    if b"\0" in data:
        return _wide_encoding(data)
    # A few stray bytes in UTF-8 are damage, to be reported, not a sign of a code page.
    wide = re.findall(r"[^\0-\x7f]", data.decode("utf-8", "replace"))
    if 3 * wide.count("\ufffd") <= len(wide) or _decodes(data, "utf-8"):
        return "utf-8"
    return None


def find_encoding(data: bytes) -> str:
    """A file's Unicode encoding, or else a guess at its code page."""
    if encoding := unicode_encoding(data):
        return encoding
    # Statistics misjudge the few accents of a Western text; they are for whole foreign words.
    if _decodes(data, "cp1252") and not re.search(rb"[\x80-\xff]{3}", data):
        return "cp1252"
    from charset_normalizer import from_bytes

    if best := from_bytes(data, cp_isolation=CODE_PAGES).best():
        return best.encoding
    raise InputError("the file's encoding is not clear; name it with --encoding")


def _wide_encoding(data: bytes) -> str:
    """Without a mark, UTF-16 and UTF-32 show by the zero bytes of their ASCII characters."""
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        if _decodes(data, encoding):
            text = data.decode(encoding, "ignore")
            if 2 * sum(map(str.isascii, text)) > len(text):
                return encoding
    raise InputError(_NOT_TEXT)


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        codecs.getincrementaldecoder(encoding)().decode(data, final=len(data) != CHUNK)
    except UnicodeDecodeError:
        return False
    return True
