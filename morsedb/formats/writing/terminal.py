"""A table fitted to the width of a terminal. Only a person at one is given less than everything."""

import re
from typing import NamedTuple

from rich.cells import cell_len, set_cell_size

from morsedb.formats.writing.columns import Form, Table, shared_out
from morsedb.formats.writing.tables import inert

_GAP = 2
_LEAST_WORTH_SHOWING = 9
_MAY_BE_CUT = (Form.TEXT, Form.NAME, Form.MONOMIALS, Form.NUMBERS)


class Fitted(NamedTuple):
    lines: list[str]
    legend: list[str]
    """What was shortened or left out."""


def fitted(table: Table, width: int) -> Fitted:
    """Shorten the verdicts, then cut long lists, then leave out the last columns, until it fits."""
    names, forms = [inert(each.text) for each in table.headings], [h.form for h in table.headings]
    columns, legend = _columns(names, table.texts()), []
    if _total(list(map(_width, columns))) > width:
        short = _initials([n for n, f in zip(names, forms, strict=True) if f == Form.VERDICT])
        columns = _columns([short.get(name, name) for name in names], table.texts(unknown="?"))
        legend += [", ".join(f"{v} {k}" for k, v in short.items())] if short else []
    natural = list(map(_width, columns))
    least = [
        min(whole, max(_LEAST_WORTH_SHOWING, cell_len(name))) if form in _MAY_BE_CUT else whole
        for whole, name, form in zip(natural, names, forms, strict=True)
    ]
    kept = max((n for n in range(1, len(least) + 1) if _total(least[:n]) <= width), default=1)
    widths = [int(w) for w in shared_out(width - _GAP * (kept - 1), least[:kept], natural[:kept])]
    if widths != natural:
        left_out = f"left out: {', '.join(names[kept:])}; " * (kept < len(names))
        legend.append(f"{left_out}a pipe or a file gets every column whole")
    cut = ([_cut(text, w) for text in column] for column, w in zip(columns, widths, strict=False))
    return Fitted([(" " * _GAP).join(row).rstrip() for row in zip(*cut, strict=True)], legend)


def _columns(names: list[str], rows: list[list[str]]) -> list[list[str]]:
    return [[t.replace("\n", r"\n") for t in column] for column in zip(names, *rows, strict=True)]


def _width(column: list[str]) -> int:
    return max(map(cell_len, column))


def _total(widths: list[int]) -> int:
    return sum(widths) + _GAP * (len(widths) - 1)


def _initials(names: list[str]) -> dict[str, str]:
    """Abbreviate each name whose initials no other shares.

    >>> _initials(["free-cover", "scarf", "sharp"])
    {'free-cover': 'FC'}
    """
    short = ["".join(re.findall(r"\b\w", name)).upper() for name in names]
    return {name: s for name, s in zip(names, short, strict=True) if s and short.count(s) == 1}


def _cut(text: str, width: int) -> str:
    """Pad a text, or end it early; between words if it can, so that no monomial is misread.

    >>> _cut("x1*x2, x2*x13", 12)
    'x1*x2, …    '
    """
    if cell_len(text) > width:
        start = set_cell_size(text, width - 1)
        text = f"{start[: start.rfind(' ') + 1] or start}…"
    return set_cell_size(text, width)
