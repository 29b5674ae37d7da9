"""Reading a file of ideals in its form, with a notice wherever that was a guess."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import BinaryIO

from morsedb.errors import InputError
from morsedb.formats.reading.adjacency import read_adjacency
from morsedb.formats.reading.decoding import CHUNK, decode, decode_lines, find_encoding
from morsedb.formats.reading.edge_lists import read_edge_list
from morsedb.formats.reading.forms import FileForm
from morsedb.formats.reading.lines import content, read_generators, read_graphs, read_ideals
from morsedb.formats.reading.recognition import find_form
from morsedb.formats.reading.result import BadLine, Reading
from morsedb.formats.reading.rings import read_variables
from morsedb.formats.reading.spreadsheets import read_table
from morsedb.formats.reading.tables import read_complex, read_exponents, rows_of, unframed

__all__ = ["BadLine", "FileForm", "decode", "read_file", "read_lines", "read_stream"]

_HEAD_LINES = 2500
_OF_VERTICES = (
    FileForm.GRAPH6,
    FileForm.EDGES,
    FileForm.ADJACENCY,
    FileForm.FACETS,
    FileForm.STANLEY_REISNER,
)


def read_file(
    data: bytes,
    *,
    variables: str | None = None,
    form: FileForm | None = None,
    encoding: str | None = None,
) -> Iterator[Reading | BadLine]:
    r"""Each ideal of a file, or why a line has none. Notices on the file go with its first ideal.

    A fault of the whole file raises ``InputError``.

    >>> [str(entry.ideal) for entry in read_file(b"xy, yz  # a path\n\ncycle:3\n")]
    ['x*y, y*z', 'x1*x2, x2*x3, x1*x3']
    """
    return _read([data], None, variables, form, encoding)


def read_stream(
    file: BinaryIO,
    *,
    variables: str | None = None,
    form: FileForm | None = None,
    encoding: str | None = None,
) -> Iterator[Reading | BadLine]:
    r"""As `read_file`, in constant memory if the file has one ideal or graph a line.

    Its start tells its encoding and its form. Any other form is read whole.

    >>> from io import BytesIO
    >>> [(entry.line, len(entry.ideal)) for entry in read_stream(BytesIO(b"Bw\n\nCh\n"))]
    [(1, 3), (3, 3)]
    """
    return _read(iter(partial(file.read, CHUNK), b""), _HEAD_LINES, variables, form, encoding)


def _read(
    pieces: Iterable[bytes],
    head_lines: int | None,
    variables: str | None,
    form: FileForm | None,
    encoding: str | None,
) -> Iterator[Reading | BadLine]:
    if variables is not None:
        read_variables(variables)  # so that a fault in them is not blamed on every line
    chunks = iter(pieces)
    first = next(chunks, b"")
    notices = []
    found = encoding or find_encoding(first)
    if not (encoding or found.startswith("utf")):
        notices.append(f"read the file as {found}; if names look wrong, give --encoding")
    rest = decode_lines(chain([first], chunks), found)
    head = list(islice(rest, head_lines))
    chosen, guesses = (form, []) if form else find_form(head)
    items = read_lines(chain(head, rest), chosen, variables, is_guess=form is None)
    return _noting(items, notices + guesses)


def read_lines(
    lines: Iterable[str], form: FileForm, variables: str | None, is_guess: bool = False
) -> Iterator[Reading | BadLine]:
    """The ideals of some lines in a known form."""
    if variables is not None and form in _OF_VERTICES:
        raise InputError("the variables of a graph or a complex are its vertices; leave out --vars")
    if form in (FileForm.EDGES, FileForm.ADJACENCY, FileForm.EXPONENTS):
        lines = unframed(list(lines))
    return _at_least_one(_in_form(lines, form, variables, is_guess))


def _in_form(
    lines: Iterable[str], form: FileForm, variables: str | None, is_guess: bool
) -> Iterable[Reading | BadLine]:
    match form:
        case FileForm.IDEALS:
            return read_ideals(content(lines), variables, graphs=is_guess)
        case FileForm.GRAPH6:
            return read_graphs(content(lines))
        case FileForm.GENERATORS:
            return read_generators(list(content(lines)), variables)
        case FileForm.CSV:
            return read_table(list(lines), variables)
        case FileForm.EDGES:
            return read_edge_list(list(lines))
        case FileForm.ADJACENCY:
            return read_adjacency(list(content(lines)))
        case FileForm.EXPONENTS:
            return read_exponents(rows_of(list(content(lines))), variables)
        case FileForm.FACETS | FileForm.STANLEY_REISNER:
            return read_complex(rows_of(list(content(lines))), form)
        case FileForm.SCRIPT:
            from morsedb.formats.reading.scripts import read_script

            return read_script(list(lines), variables).items()


def _at_least_one(items: Iterable[Reading | BadLine]) -> Iterator[Reading | BadLine]:
    remaining = iter(items)
    if (first := next(remaining, None)) is None:
        raise InputError("this file holds no ideal")
    yield first
    yield from remaining


def _noting(items: Iterator[Reading | BadLine], notices: list[str]) -> Iterator[Reading | BadLine]:
    for item in items:
        if notices and isinstance(item, Reading):
            item, notices = item.noting(*notices), []
        yield item
