"""Graphs given by adjacency lists or matrices. A file may have one after another."""

import re
from collections.abc import Iterator, Sequence

from morsedb.errors import InputError
from morsedb.formats.reading.edges import edge_entry, read_edge
from morsedb.formats.reading.lines import Line
from morsedb.formats.reading.result import Reading
from morsedb.formats.reading.tables import Row, is_adjacency_matrix, rows_of

_LIST = re.compile(r"['\"]?(\w++)['\"]? *+:[\s\[{(]*+((?:['\"]?\w++['\"]?[\s,]*+)*+)[\s\]}),;]*+")
_DICTIONARY = re.compile(r"(?:\w++ *+= *+)?+\{(.*)\}", re.DOTALL)
_TITLE = re.compile(r"Graph [0-9]++, order [0-9]++\.")  # as nauty's showg writes it


def is_adjacency(lines: Sequence[Line]) -> bool:
    """Whether the lines are adjacency lists, or a matrix that can be nothing else."""
    texts = [text for _, text in _entries(lines)]
    lists = [found for text in texts if (found := _LIST.fullmatch(text))]
    if 2 * len(lists) > len(texts) > 1:
        neighbours = {word for each in lists for word in re.findall(r"\w++", each[2])}
        return any(each[1].isdigit() or each[1] in neighbours for each in lists)
    if len(texts) > 2 and all(text.isdecimal() for text in texts):
        return any(re.fullmatch("0[01]{2,}+", text) for text in texts)
    return _is_labelled(rows_of(lines[:2001]))


def read_adjacency(lines: Sequence[Line]) -> Iterator[Reading]:
    """Each graph. In a list, an edge may stand at one of its ends or at both.

    >>> print(*(entry.ideal for entry in read_adjacency([(1, "1: 2 3"), (2, "2: 1")])))
    x1*x2, x1*x3
    """
    lines = _entries(lines)
    if any(":" in text for _, text in lines):
        return _from_lists([_listed(line, text) for line, text in lines])
    rows = rows_of(lines)
    if _is_labelled(rows):
        matrix = [Row(row.line, row.cells[1:]) for row in rows[1:]]
        return iter([_from_matrix(matrix, rows[0].cells)])
    if all(len(row.cells) == 1 for row in rows):  # digits without spaces, perhaps under their count
        rows = [Row(row.line, list(row.cells[0])) for row in rows if len(row.cells[0]) > 2]
    wide = [row for row in rows if len(row.cells) > 1]
    if all(set(row.cells) <= {"0", "1"} for row in wide[1:]):
        return _from_matrices(wide)
    return _from_lists(rows)


def _entries(lines: Sequence[Line]) -> list[Line]:
    """The lines without titles; a dictionary has a line for each key."""
    if lines and "{" in lines[0][1]:
        found = _DICTIONARY.fullmatch(" ".join(text for _, text in lines))
        if found and ":" in found[1]:
            return [(lines[0][0], item.strip()) for item in re.split(r"(?<=[\])}]),", found[1])]
    return [(line, text) for line, text in lines if not _TITLE.fullmatch(text)]


def _listed(line: int, text: str) -> Row:
    if not (found := _LIST.fullmatch(text)):
        raise InputError(f"line {line} is not a vertex with its neighbours, as in 1: 2 3")
    return Row(line, [found[1], *re.findall(r"\w++", found[2])])


def _is_labelled(rows: Sequence[Row]) -> bool:
    """Whether this is a square with the same names above it and beside it."""
    return (
        len(rows) > 3
        and rows[0].cells == [row.cells[0] for row in rows[1:]]
        and all(len(row.cells) == len(rows) for row in rows[1:])
    )


def _from_lists(rows: Sequence[Row]) -> Iterator[Reading]:
    start = 0
    heads: set[str] = set()
    for place, row in enumerate(rows):
        if row.cells[0] in heads:
            if row.cells[0] != rows[start].cells[0] or len(heads) == 1:
                raise InputError(f"line {row.line} lists the neighbours of {row.cells[0]} again")
            yield _graph(rows[start:place])
            start, heads = place, set()
        heads.add(row.cells[0])
    yield _graph(rows[start:])


def _graph(rows: Sequence[Row]) -> Reading:
    edges: dict[frozenset[str], tuple[str, str]] = {}
    for row in rows:
        for neighbour in row.cells[1:]:
            try:
                edge = read_edge(f"{row.cells[0]} {neighbour}")
            except InputError as error:
                raise InputError(f"line {row.line}: {error}") from None
            edges.setdefault(frozenset(edge), edge)
    return edge_entry(list(edges.values())).on_line(rows[0].line)


def _from_matrices(rows: Sequence[Row]) -> Iterator[Reading]:
    place = 0
    while place < len(rows):
        size = len(rows[place].cells)
        names = [str(v) for v in range(1, size + 1)]
        if not rows[place].is_numeric and place + 1 < len(rows):
            names, place = rows[place].cells, place + 1
        yield _from_matrix(rows[place : place + size], names)
        place += size


def _from_matrix(rows: Sequence[Row], names: list[str]) -> Reading:
    matrix = [row.numbers() for row in rows]
    if not is_adjacency_matrix(matrix) or len(names) != len(matrix):
        raise InputError(
            f"the matrix on line {rows[0].line} is no adjacency matrix, which is square and"
            " symmetric, has only 0 and 1, and has 0 on its diagonal"
        )
    lists = ([name for name, entry in zip(names, row, strict=True) if entry] for row in matrix)
    return _graph([Row(rows[0].line, [v, *rest]) for v, rest in zip(names, lists, strict=True)])
