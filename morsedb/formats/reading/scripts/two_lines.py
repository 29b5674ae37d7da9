"""Macaulay2's output, with exponents on the line above and subscripts on the line below."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from morsedb.errors import InputError
from morsedb.formats.reading.scripts.statements import depth_of

_SCRIPTS = re.compile(r" *+[0-9][0-9, ]*+")
_DASHES = re.compile(r" *+-{9,}+ *+")
_HOLE = re.compile(r"(?<=[^\W\d]|') (?! ?[-+] )|(?<=[^\W\d][0-9]) (?! ?[-+] )|(?<=[0-9]{2}) ")
_KEYWORD = re.compile(r"(?:o++[0-9]++ = )?+(?:monomialIdeal|ideal)?+ ?+")
_LOST = (
    "the line of exponents or of subscripts that Macaulay2 prints with this one is missing or"
    " shifted; paste every line with its spaces, or what toString prints"
)


class Rows(NamedTuple):
    above: str
    base: str
    below: str


def is_scripts(lines: Sequence[str], place: int) -> bool:
    """Whether there is such a line, and it has only exponents or subscripts."""
    return 0 <= place < len(lines) and bool(_SCRIPTS.fullmatch(lines[place]))


def extent(lines: Sequence[str], place: int) -> tuple[range, list[Rows]]:
    """The lines of the output whose first line of text is here, and the pieces it is wrapped in."""
    start = place - is_scripts(lines, place - 1)
    pieces, depth = [], 0
    while place < len(lines):
        above, below = is_scripts(lines, place - 1), is_scripts(lines, place + 1)
        pieces.append(Rows(lines[place - 1] * above, lines[place], lines[place + below] * below))
        depth += depth_of(lines[place])
        place += 1 + below
        if place < len(lines) and _DASHES.fullmatch(lines[place]):
            place += 1 + is_scripts(lines, place + 1)
        elif depth <= 0 or place == len(lines) or not lines[place].startswith("  "):
            break
    return range(start, min(place, len(lines))), pieces


def folded(pieces: list[Rows]) -> str:
    """An output on one line.

    >>> folded([Rows("        2", "ideal (x y, y )", "             1")])
    'ideal (x^2*y, y_1)'
    """
    text = _fold(pieces[0], is_first=True)
    for piece in pieces[1:]:
        more = _fold(piece, is_first=False)
        # Only a monomial that is longer than a line is cut, and then anywhere.
        if not (text.endswith(",") or text.startswith("|") or " = |" in text[:20]):
            raise InputError("a monomial is cut by the end of a line; paste what toString prints")
        text += " " + more
    return text


def _fold(rows: Rows, is_first: bool) -> str:
    base = rows.base.rstrip()
    start = len(base) - len(base.lstrip())
    if is_first and (keyword := _KEYWORD.match(base, start)):
        start = keyword.end()
    if base[start:].startswith("|") or ("," not in base and not is_first and not rows.above):
        return base.strip()
    above, below = _placed(rows.above), _placed(rows.below)
    holes = [hole.start() for hole in _HOLE.finditer(base, start)]
    if above and not below and not above.keys() <= {*holes, len(base)}:
        above = _moved_over(above, holes, base)
    places = sorted(above.keys() | below.keys())
    if not {*holes} <= {*places} or any(base[p : p + 1].strip() or p <= start for p in places):
        raise InputError(_LOST)
    text, done = "", 0
    for place in places:
        exponent, subscript = above.get(place, ""), below.get(place, "")
        end = place + max(len(exponent), len(subscript))
        if place <= done or base[place:end].strip() or not base[place - 1 : place].strip():
            raise InputError(_LOST)
        text += base[done:place]
        text += f"_({subscript})" if "," in subscript else f"_{subscript}" * bool(subscript)
        text += f"^{exponent}" * bool(exponent) + "*" * base[end : end + 1].isalpha()
        done = end
    return (text + base[done:]).strip()


def _placed(line: str) -> dict[int, str]:
    return {found.start(): found[0] for found in re.finditer(r"\S++", line)}


def _moved_over(exponents: dict[int, str], holes: list[int], base: str) -> dict[int, str]:
    """A paste often loses its first indentation. Each gap takes one exponent all the same."""
    shift = (holes[0] if holes else len(base)) - min(exponents)
    return {place + shift: exponent for place, exponent in exponents.items()}
