"""Files with one ideal, family member or nauty graph on each line."""

import re
from collections.abc import Iterable, Iterator
from typing import TypeAlias

from morsedb.errors import InputError
from morsedb.families.graph6 import is_graph6
from morsedb.formats.reading import is_family, read_entries, read_ideal
from morsedb.formats.reading.generators import read_typed
from morsedb.formats.reading.result import BadLine, Reading
from morsedb.formats.reading.rings import assigned_names, refuse_as_variables, split_ring
from morsedb.formats.reading.source import plain, quoted

Line: TypeAlias = tuple[int, str]
"""A line's number and its text."""

HASH = r"#(?!N/A|[A-Z/0]++[!?])"
"""The start of a comment. A spreadsheet's #N/A or #REF! is lost data, and must not pass for one."""

_COMMENT = re.compile(rf"(?:^|(?<=[\s,;)]))(?:{HASH}|--).*|^\s*+(?://|%|```).*")
_NAUTY_HEADER = re.compile(r"^>>(?:graph|sparse)6<<")
_OPENER = re.compile(r"[(\[{<⟨〈]|\\langle")
_CLOSER = re.compile(r"[)\]}⟩〉]|(?<=[^=])>|\\rangle")
_JOINT = re.compile(r"[,;*+(\[{<⟨]$|\\langle$|\n\s*+(?:[,;*+)\]}>⟩]|\\rangle|\\right)", re.M)


def content(lines: Iterable[str]) -> Iterator[Line]:
    """The lines that say something, without their comments or the quotes of a spreadsheet."""
    for number, line in enumerate(lines, 1):
        text = _COMMENT.sub("", line).strip()
        if text.startswith('"') and text.rstrip(",;").endswith('"'):
            text = text.replace('"', "")
        if text.strip(",;\t "):
            yield number, text


def is_nauty(text: str) -> bool:
    return is_graph6(text) or bool(_NAUTY_HEADER.match(text) or re.fullmatch(":[?-~]+", text))


def read_graphs(lines: Iterable[Line]) -> Iterator[Reading | BadLine]:
    for number, line in lines:
        if text := _NAUTY_HEADER.sub("", line):
            try:
                if is_family(text):
                    yield from [entry.on_line(number) for entry in read_entries(text)]
                else:
                    family = "sparse6" if text.startswith(":") else "graph6"
                    yield read_ideal(f"{family}:{text}").on_line(number)
            except InputError as error:
                yield BadLine(number, str(error))


def read_ideals(
    lines: Iterable[Line], variables: str | None, *, graphs: bool
) -> Iterator[Reading | BadLine]:
    """A ring on a line of its own holds until the next. With ``graphs``, look out for graph6."""
    ring = None
    assigned: set[str] = set()
    for number, text in _statements(lines):
        try:
            if graphs and is_nauty(text):
                yield from _stray_graph(number, text)
                continue
            if is_family(text):
                names = ",".join(ring.variables) if ring else variables
                yield from [entry.on_line(number) for entry in read_entries(text, names)]
                continue
            declared, rest = split_ring(plain(text)) if "[" in text or "=" in text else (None, text)
            if declared and not rest.strip() and variables is None:
                ring = declared
                continue
            entry = read_typed(text, variables, ring) if ring else read_ideal(text, variables)
            if not (declared or ring or variables):
                refuse_as_variables(assigned, entry.ideal.variables)
            assigned |= assigned_names(text)
            yield entry.on_line(number)
        except InputError as error:
            yield BadLine(number, str(error))


def _stray_graph(number: int, text: str) -> Iterator[Reading | BadLine]:
    if text.isalpha():
        raise InputError(
            f"{quoted(text)} is ambiguous: write graph6:{text[:40]} for the graph, "
            "or use --as ideals for the monomial"
        )
    return read_graphs([(number, text)])


def _statements(lines: Iterable[Line]) -> Iterator[Line]:
    """Lines joined while a bracket is open, and a comma or bracket shows that they belong together.

    So a forgotten bracket spoils its own line, not the rest of the file.
    """
    start, depth = 0, 0
    parts: list[str] = []
    for number, text in lines:
        if parts and not (depth > 0 and _JOINT.search(f"{parts[-1][-8:]}\n{text[:8]} ")):
            yield start, "\n".join(parts)
            parts, depth = [], 0
        if not parts:
            start = number
        parts.append(text)
        if not is_graph6(text) and "6:" not in text:
            depth += len(_OPENER.findall(text)) - len(_CLOSER.findall(text))
            depth -= len(parts) > 1 and text.startswith(">")
    if parts:
        yield start, "\n".join(parts)
