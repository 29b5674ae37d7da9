"""Rows as aligned text or as CSV. Whatever a person wrote comes out as text and nothing else."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

# Control characters and those that turn the direction of writing; not the line feed.
_UNSAFE = re.compile("[\0-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def inert(text: str) -> str:
    r"""Text with its escape codes spelled out, so that a terminal shows rather than obeys them.

    >>> print(inert("\x1b[31mred"))
    \x1b[31mred
    """
    return _UNSAFE.sub(lambda found: ascii(found[0])[1:-1], text)


def as_text(value: object) -> str:
    """A list of monomials is joined by commas, and what is not known is left blank."""
    match value:
        case str():
            return inert(value)
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case list() | tuple():
            return ", ".join(map(as_text, value))
    return str(value)


def aligned_lines(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """Columns padded to one width. Nothing is wrapped or cut.

    >>> print(*aligned_lines(["n", "holds"], [(10, True), (9, False)]), sep="\\n")
    n   holds
    10  yes
    9   no
    """
    lines = [[as_text(value).replace("\n", r"\n") for value in row] for row in (columns, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return ("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


def csv_lines(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """One record at a time. An apostrophe keeps a spreadsheet from taking text for a formula.

    >>> list(csv_lines(["name", "n"], [("=1+1", -2)]))
    ['name,n', "'=1+1,-2"]
    """
    for row in chain([columns], rows):
        record = io.StringIO()
        csv.writer(record).writerow(map(_csv_field, row))
        yield record.getvalue().removesuffix("\r\n")


def _csv_field(value: object) -> str:
    text = as_text(value)
    is_formula = not isinstance(value, int | float) and text.lstrip().startswith(
        ("=", "+", "-", "@")
    )
    return f"'{text}" if is_formula else text
