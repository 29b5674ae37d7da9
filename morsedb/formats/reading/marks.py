"""Whether a text is a script of an algebra system, rather than ideals as one types them."""

import re
from collections.abc import Iterable

from morsedb.errors import InputError
from morsedb.formats.reading.rings import PROMPT, split_ring
from morsedb.formats.reading.source import plain

_WORTH_A_LOOK = re.compile(r"[=:/]|[a-z]{4}|-\*|\b(?:res|use|end)\b")
_COMMANDS = (
    "betti|res|use|Use|setring|LIB|needsPackage|loadPackage|load|needs|print|import|using|vars"
    "|intersect|intersection|Intersection|radical|dual|trim|matrix|gens|toList|apply|symbolicPower"
    "|saturate|[Gg]raph|hyperGraph|edgeIdeal|coverIdeal|[Ss]implicialComplex|graph_from_edges"
    "|symbol|power|quotient"
)
# These are compiled only when needed, since most texts are not worth a look.
_MARKS = "|".join(
    (
        r"^ *+(?:o++[0-9]++ *+[:=]|\.\.\.\.:|julia>|>>> |In \[|STDIN|stdio:)",
        r"^ *+(?:-\*|/\*|\(monomial-ideal)",
        r"^ *+(?:restart|quit|exit|clearAll)[;() ]*+$|\n *+end[ ;]*+(?:--.*)?$",
        r"^(?:==>|↦)?+ *+[\w()]++\[[0-9]++\]=",
        rf"(?<![\w\\])(?:{_COMMANDS})(?: *+[({{\"']| ++[A-Za-z])",
        r"deal(?: ++\w|\s*+<[^<>|]*+\||\( *+\w++ *+, *+\[|\b.*(?:\.\.|\) of\b|; *+\S|_\*|\) *+:)"
        r"| ?\(\w.*\w [,)]| \(.*,$)",
        r"::=|Variables *+=>|[Pp]olynomial_?[Rr]ing|\bgraphs\.\w|\.quo|-element Vector",
        r"^ *+(?:\(\w++(?:, *+\w++)++\) *+=|\w++ *+[+*]:?=)",
        r"(?:^|;) *+[a-z]\w*+ *+:?= *+(?![(<\[{⟨$\\]|[\w.]*deal|[\w/()]++ *+\[)\S",
    )
)
_PLAIN_LINE = r"(?m)^(?:[A-Z]\w*+ *+= *+)?+(?:monomialI|i)deal\((?:[\w*^]++(?:, ?+)?+)++\);?+$"
"""The line of which long files are made. It has no mark, and is passed over quickly."""
_PROMPT = f"(?m)^ *+{PROMPT}(?!>)"
_ASSIGNED = r"(?:^|;) *+(\w++) *+:?=(?![=>])"
_RING = r"= *+\(?(?:QQ?|ZZ?|GF|kk?)\b[^=]*\["


def is_script(lines: Iterable[str]) -> bool:
    """Whether some lines have output or a command, or use a name that one of them defines.

    >>> is_script(["I = ideal(x*y, z)", "J = (a, b)"]), is_script(["I = (x, y)", "I^2"])
    (False, True)
    """
    lines = list(lines)
    telling = list(filter(_WORTH_A_LOOK.search, lines))
    if not telling:
        return False
    text = re.sub(_PROMPT, "", "\n".join(telling).replace("\xa0", " "))
    if re.search(_MARKS, re.sub(_PLAIN_LINE, "", text), re.MULTILINE):
        return True
    if "=" not in text:
        return False
    if names := set(re.findall(_ASSIGNED, text, re.MULTILINE)):
        values = re.sub(_ASSIGNED, " ", re.sub(_PROMPT, "", "\n".join(lines)), flags=re.MULTILINE)
        if not names.isdisjoint(re.findall(r"\w++", values)):
            return True
        if "deal" in values and not names.isdisjoint(re.findall(r"\b([A-Z])_[0-9]", values)):
            return True  # Macaulay2's R_0
    rings = (line for line in telling if "[" in line and re.search(_RING, line[:200]))
    return "deal" in text and not all(map(_is_plain_ring, rings))


def _is_plain_ring(line: str) -> bool:
    try:
        return split_ring(plain(line))[0] is not None
    except InputError:
        return False
