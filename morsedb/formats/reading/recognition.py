"""Telling the form of a file from its content, and refusing where two forms are plausible."""

import re
from collections.abc import Sequence
from itertools import pairwise

from morsedb.errors import InputError
from morsedb.families.names import member_named
from morsedb.formats.reading.adjacency import is_adjacency
from morsedb.formats.reading.edge_lists import COLUMNS, is_edge_list, is_marked
from morsedb.formats.reading.forms import AmbiguousFormError, FileForm
from morsedb.formats.reading.lines import Line, content, is_nauty
from morsedb.formats.reading.marks import is_script
from morsedb.formats.reading.source import without_points
from morsedb.formats.reading.spreadsheets import find_header
from morsedb.formats.reading.tables import is_nested, plausible_forms, rows_of, unframed

_SAMPLE = 2500
"""The lines that tell a form: more than any one ideal has generators."""

_GUESSES = {
    FileForm.EDGES: "the edges of one graph",
    FileForm.EXPONENTS: "exponent vectors, one generator a row",
    FileForm.ADJACENCY: "an adjacency matrix",
}
_NO_CODE = ("#", "--", "%", "//", "sep=")
_INDICES = re.compile(r"[_\w][({\[][0-9, ]++[)}\]]")
_LETTER = re.compile(r"[^\W\d]")
_SEVERAL = re.compile(r"[,;:\t=(<⟨\[{]")
_HEADER = re.compile(
    r"(?i:(?:(?:gen(?:erator)?|ideal|mon(?:omial)?|id|label)s?[ _]?[0-9]*+(?:[,;\t] *+|$))++)"
    r"|([gm])_?1(?:\t\1_?[0-9]++)++"
)
_LABELS = re.compile(
    r"\(a\)\s.*\n\(b\)\s|\(i\)\s[^=\n]*+\n\(ii\)\s|(I|J|Ex|Ideal)[ _]?1[,;\t].*\n\1[ _]?2[,;\t]"
)


def find_form(lines: Sequence[str]) -> tuple[FileForm, list[str]]:
    r"""The form of most of the first lines, so that one bad line cannot change it; and notices.

    >>> find_form(["1: 2", "2: 1"])
    (<FileForm.ADJACENCY: 'adjacency'>, [])
    """
    if header := find_header(lines, {"generators"}, *COLUMNS):
        title = [number for number, _ in content(lines[: header.line - 1])]
        notices = [f"skipped the title above the header on line {header.line}"] if title else []
        return FileForm.CSV if "generators" in header.columns else FileForm.EDGES, notices
    if find_header(lines, {"name"}):
        return FileForm.CSV, []
    if is_marked(lines):
        return FileForm.EDGES, []
    table = unframed(lines[:_SAMPLE])
    sample = list(content(table))
    texts = [text for _, text in sample]
    if 2 * sum(map(is_nauty, texts)) > len(texts) and not any("," in text for text in texts):
        doubt = "read the file as graph6; for monomials use --as ideals"
        return FileForm.GRAPH6, [doubt] if all(map(str.isalpha, texts)) else []
    if is_adjacency(sample):
        return FileForm.ADJACENCY, []
    if is_script(line for line in lines if not line.lstrip().startswith(_NO_CODE)):
        return FileForm.SCRIPT, []
    if form := _table_form(table, sample):
        return form, [f"read the file as {_GUESSES[form]}; see --as for other forms"]
    _refuse_labels(texts)
    return _list_form(texts)


def _table_form(lines: Sequence[str], sample: list[Line]) -> FileForm | None:
    nested = is_nested(sample)
    if not nested and is_edge_list(lines):
        return FileForm.EDGES
    if (
        not nested
        and sum(bool(_LETTER.search(without_points(text))) for _, text in sample[:50]) > 1
    ):
        return None
    rows = rows_of(sample)
    are_integers = all(re.fullmatch("-?[0-9]++", cell) for row in rows for cell in row.cells)
    if are_integers and (negative := [row.line for row in rows[1:] if not row.is_numeric]):
        raise InputError(f"line {negative[0]} has a negative number: no exponent and no vertex")
    numeric = [row for row in rows if row.is_numeric]
    if nested and not numeric and len(rows) > 1 and any(len(row.cells) > 1 for row in rows):
        pairs = [FileForm.EDGES] * all(len(row.cells) == 2 for row in rows)
        raise AmbiguousFormError(*pairs, FileForm.STANLEY_REISNER, FileForm.FACETS)
    if not numeric or len(numeric) < len(rows) - 1 or max(len(row.cells) for row in rows) < 2:
        return None
    forms = plausible_forms(rows) or [FileForm.EXPONENTS]
    if len(forms) > 1:
        raise AmbiguousFormError(*forms)
    return forms[0]


def _refuse_labels(texts: list[str]) -> None:
    """A header, or a label before each ideal, would pass for variables."""
    if len(texts) < 2:
        return
    if _HEADER.fullmatch(texts[0]) and not texts[1].startswith(("(", "{")):
        cause = "the first line looks like a header"
        cure = "delete it, or put each ideal in one column called generators"
    elif _LABELS.match("\n".join(texts[:2])):
        cause, cure = "the lines seem to begin with labels", "delete them"
    else:
        return
    raise InputError(f"{cause}: {cure}; if they are variables, use --as ideals")


def _list_form(texts: list[str]) -> tuple[FileForm, list[str]]:
    """Lines may be ideals, or the pieces of one list of generators."""
    bare = [_INDICES.sub("", text) for text in texts if not text.endswith(":")]
    if len(bare) < 2 or any(re.search(r"[:=(<⟨\[{]|\\langle", text) for text in bare):
        return FileForm.IDEALS, []
    goes_on = [text.endswith(",") for text in bare]
    is_padded = len({text.count(",") for text in bare}) == 1  # as a spreadsheet saves short rows
    is_joined = all(goes_on[:-1]) and not is_padded
    if not any(_SEVERAL.search(text.strip(",;")) or member_named(text) for text in bare):
        if is_joined or all(text.startswith(",") for text in bare[1:]):
            advice = "commas join the lines to one ideal; for each line as an ideal use --as ideals"
            return FileForm.GENERATORS, [advice]
        raise AmbiguousFormError(FileForm.GENERATORS, FileForm.IDEALS)
    if is_padded or all(goes_on) or not any(goes_on[:-1]):
        return FileForm.IDEALS, []
    if is_joined or (True, True) in pairwise(goes_on):
        raise AmbiguousFormError(FileForm.GENERATORS, FileForm.IDEALS)
    return FileForm.IDEALS, ["read each line as an ideal, though some end in a comma"]
