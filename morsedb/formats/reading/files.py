"""Reading a file of ideals: telling its form, and saying so wherever that was a guess."""

import re
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from functools import partial
from itertools import chain, islice
from typing import BinaryIO

from morsedb.errors import InputError
from morsedb.formats.reading.decoding import CHUNK, decode, decode_lines, find_encoding
from morsedb.formats.reading.edges import EDGE, edge_entry, read_edge
from morsedb.formats.reading.lines import HASH, Line, content, is_nauty, read_graphs, read_ideals
from morsedb.formats.reading.result import BadLine, Reading
from morsedb.formats.reading.rings import read_variables
from morsedb.formats.reading.spreadsheets import find_header, read_table

__all__ = ["BadLine", "FileForm", "decode", "read_file", "read_stream"]

_HEAD_LINES = 2000
_EDGE_COLUMNS = ({"source", "target"}, {"from", "to"})
_LETTERED = re.compile(r"[^\W\d_]_?[0-9]*")


class FileForm(StrEnum):
    IDEALS = "ideals"
    GRAPH6 = "graph6"
    """Lines of graph6 or sparse6."""
    EDGES = "edges"
    CSV = "csv"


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
    if encoding is None and not (encoding := find_encoding(first)).startswith("utf"):
        notices.append(f"read the file as {encoding}; if names look wrong, give --encoding")
    rest = decode_lines(chain([first], chunks), encoding)
    head = list(islice(rest, head_lines))
    lines = chain(head, rest)
    chosen, guesses = (form, []) if form else _find_form(head)
    if variables is not None and chosen in (FileForm.GRAPH6, FileForm.EDGES):
        raise InputError("the variables of a graph are its vertices; leave out --vars")
    match chosen:
        case FileForm.CSV:
            items = read_table(list(lines), variables)
        case FileForm.EDGES:
            items = _read_edge_list(_edge_lines(list(lines)))
        case FileForm.GRAPH6:
            items = read_graphs(content(lines))
        case FileForm.IDEALS:
            items = read_ideals(content(lines), variables, graphs=form is None)
    return _noting(items, notices + guesses)


def _noting(items: Iterator[Reading | BadLine], notices: list[str]) -> Iterator[Reading | BadLine]:
    item = None
    for item in items:
        if notices and isinstance(item, Reading):
            item, notices = item.noting(*notices), []
        yield item
    if item is None:
        raise InputError("this file holds no ideal")


def _find_form(lines: Sequence[str]) -> tuple[FileForm, list[str]]:
    """The form of most of the first lines, so that one bad line cannot change it."""
    if header := find_header(lines, {"generators"}, *_EDGE_COLUMNS):
        title = [number for number, _ in content(lines[: header.line - 1])]
        notices = [f"skipped the title above the header on line {header.line}"] if title else []
        return FileForm.CSV if "generators" in header.columns else FileForm.EDGES, notices
    if find_header(lines, {"name"}):
        return FileForm.CSV, []
    texts = [text for _, text in content(lines[:1000])]
    if 2 * sum(map(is_nauty, texts)) > len(texts) and not any("," in text for text in texts):
        doubt = "read the file as graph6; for monomials use --as ideals"
        return FileForm.GRAPH6, [doubt] if all(map(str.isalpha, texts)) else []
    if _is_edge_list([text for _, text in _edge_lines(lines)]):
        return FileForm.EDGES, ["read the file as the edges of one graph; see --as for other forms"]
    if len(texts) > 1 and not any(re.search(r"[,;:\t=(]", text.rstrip(",;")) for text in texts):
        return FileForm.IDEALS, ["read each line as an ideal; for one ideal, bracket its list"]
    return FileForm.IDEALS, []


def _is_edge_list(texts: list[str]) -> bool:
    edges = [edge for edge in map(EDGE.fullmatch, texts) if edge]
    if 2 * sum(edge[1].isdigit() and edge[3].isdigit() for edge in edges) > len(texts):
        _refuse_counts(edges)
        return True
    if len(edges) < max(2, len(texts)):
        return False
    if all(edge[2] == "--" for edge in edges):
        return True
    lettered = all(_LETTERED.fullmatch(end) for edge in edges for end in edge.group(1, 3))
    if lettered and any(edge[2] in (",", ";") for edge in edges):
        raise InputError(
            "this file is ambiguous: each line may be an edge, or an ideal of two variables; "
            "say which with --as edges or --as ideals"
        )
    return lettered


def _refuse_counts(edges: list[re.Match[str]]) -> None:
    """Some programs begin an edge list with its numbers of vertices and of edges."""
    first, *rest = edges
    vertices = {end for edge in rest for end in edge.group(1, 3)}
    if first.group(1, 3) == (str(len(vertices)), str(len(rest))):
        raise InputError(
            "the first line may count the vertices and edges: delete it, "
            "or use --as edges if it is an edge"
        )


def _edge_lines(lines: Sequence[str]) -> list[Line]:
    header = find_header(lines, *_EDGE_COLUMNS)
    skipped = header.line if header else 0
    texts = (re.sub(rf"^\s*+(?:--|%|//|```).*|{HASH}.*", "", line) for line in lines[skipped:])
    return [(n, text) for n, text in enumerate(texts, skipped + 1) if text.strip(",;\t\xa0 ")]


def _read_edge_list(lines: list[Line]) -> Iterator[Reading | BadLine]:
    """With an edge missing it would be another graph, so any bad line spoils the whole list."""
    edges = []
    for number, text in lines:
        try:
            edges.append(read_edge(text))
        except InputError as error:
            yield BadLine(number, str(error))
    if edges and len(edges) == len(lines):
        yield edge_entry(edges).on_line(lines[0][0])
