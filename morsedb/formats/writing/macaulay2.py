"""Macaulay2 input: R is the ring, I the ideal, S the order, C the complex, L a list of ideals."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby

from morsedb.algebra.bits import Cell, Order
from morsedb.algebra.ideal import Ideal
from morsedb.formats.reading.factors import GREEK
from morsedb.formats.reading.source import printable
from morsedb.formats.writing.words import scaled
from morsedb.morse.resolution import Resolution

_WIDTH = 100
# The script's own names, the labels of outputs, and the Greek that Macaulay2 has defined.
_TAKEN = re.compile(r"[RISCL]|S[12]|o[0-9]+|chi|pi|zeta|Beta|Gamma")


def ideal_script(
    ideal: Ideal, characteristic: int = 0, orders: Sequence[Order] = (), comment: str = ""
) -> str:
    """The ring, the ideal and its order; two orders are called S1 and S2.

    >>> print(ideal_script(Ideal(("x", "pi"), ((2, 0), (1, 1))), 2, [(1, 0)]), end="")
    -- Renamed to keep clear of other names: pi is pi'
    R = ZZ/2[x, pi'];
    I = ideal(x^2, x*pi');
    S = (x*pi', x^2); -- smallest first
    """
    texts = _renamed(ideal).generator_texts
    lines = [*_ring(ideal, characteristic, comment), _wrapped(f"I = ideal({', '.join(texts)});")]
    for number, order in enumerate(orders, 1):
        name = "S" if len(orders) == 1 else f"S{number}"
        sequence = f"{'1:' * (len(order) == 1)}({', '.join(texts[g] for g in order)})"
        lines.append(_wrapped(f"{name} = {sequence};") + " -- smallest first")
    return "\n".join(lines) + "\n"


def resolution_script(
    resolution: Resolution, characteristic: int = 0, orders: Sequence[Order] = (), comment: str = ""
) -> str:
    """The ideal's script, then its resolution as a graded complex."""
    maps = ",\n".join(_map(resolution, i) for i in range(1, resolution.length + 1))
    # `complex` is the one constructor that old and new versions share.
    return (
        'needsPackage "Complexes";\n'
        + ideal_script(resolution.ideal, characteristic, orders, comment)
        + f"C = complex {{\n{maps}\n}};\n"
    )


def list_script(ideals: Iterable[tuple[Ideal, str]], characteristic: int = 0) -> str:
    """A list of ideals, each in its own ring and under its own comment."""
    lines = ["L = {};"]
    for ideal, comment in ideals:
        lines += "", *_ring(ideal, characteristic, comment)
        lines.append(_wrapped(f"L = append(L, ideal({_renamed(ideal)}));"))
    return "\n".join(lines) + "\n"


def _ring(ideal: Ideal, characteristic: int, comment: str) -> list[str]:
    names = _renamed(ideal).variables
    notes = comment.splitlines()
    if changes := [f"{a} is {b}" for a, b in zip(ideal.variables, names, strict=True) if a != b]:
        notes.append(f"Renamed to keep clear of other names: {', '.join(changes)}")
    field = f"ZZ/{characteristic}" if characteristic else "QQ"
    # Without `symbol`, x_(1,2) fails once an earlier ring has had a variable x.
    declared = ", ".join(f"symbol {name}" if "_" in name else name for name in names)
    return [
        *(f"-- {line}" for note in notes for line in textwrap.wrap(printable(note), _WIDTH - 3)),
        _wrapped(f"R = {field}[{declared}];"),
    ]


def _renamed(ideal: Ideal) -> Ideal:
    """Macaulay2 has thousands of names and gains more, so every word that may be one is primed."""
    stems = {name.partition("_")[0] for name in ideal.variables if "_" in name}
    prime = "'" * (1 + max(name.count("'") for name in ideal.variables))  # clear of the user's own
    names = []
    for name in ideal.variables:
        stem, bar, indices = name.partition("_")
        letters = stem.rstrip("0123456789'")
        # One prime is too few for a word: Macaulay2 has diff' as well as diff.
        is_word = len(letters) > 1 and letters not in GREEK
        primes = 2 if is_word else int(bool(_TAKEN.fullmatch(stem)))
        if re.search(r"\b0[0-9]", indices):  # x_(01,2) would be the same variable as x_(1,2)
            names.append("'".join([stem, *re.findall("[0-9]+", indices)]))
        else:
            names.append(stem + prime * (primes + (name in stems)) + bar + indices)
    return replace(ideal, variables=tuple(names))


def _map(resolution: Resolution, i: int) -> str:
    ideal = _renamed(resolution.ideal)
    target, source = (_module(resolution, resolution.bases[j]) for j in (i - 1, i))
    entries = ", ".join(
        f"({entry.row},{entry.column})=>{scaled(entry.coefficient, ideal.text(entry.monomial))}"
        for entry in resolution.differential(i)
    )
    return _wrapped(f"  map({target}, {source}, {{{entries}}})")


def _module(resolution: Resolution, basis: list[Cell]) -> str:
    runs = groupby(-sum(resolution.multidegree[cell]) for cell in basis)
    twists = ((twist, len(list(run))) for twist, run in runs)
    return f"R^{{{', '.join(f'{n}:{twist}' if n > 1 else str(twist) for twist, n in twists)}}}"


def _wrapped(statement: str) -> str:
    """Terminals cut long pasted lines. A break after a comma is always inside brackets."""
    first, *pieces = statement.split(", ")
    lines = [first]
    for piece in pieces:
        if len(lines[-1]) + len(piece) + len(", ,") > _WIDTH:
            lines[-1] += ","
            lines.append(f"    {piece}")
        else:
            lines[-1] += f", {piece}"
    return "\n".join(lines)
