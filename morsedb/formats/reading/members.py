"""Reading the name of a family member, or of a range of them: ``cover:cycle:3..12``."""

import re
from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches
from itertools import product
from math import prod
from typing import NamedTuple

from morsedb import limits
from morsedb.algebra.arithmetic import power
from morsedb.algebra.ideal import Ideal
from morsedb.errors import InputError
from morsedb.families.graph6 import to_graph6
from morsedb.families.graphs import Graph, edge_ideal
from morsedb.families.registry import (
    EDGES,
    FAMILIES,
    POWER,
    Bounds,
    Census,
    Encoded,
    Family,
    OfGraph,
    Origin,
    Parametric,
)
from morsedb.formats.reading.edges import edge_entry, read_edges
from morsedb.formats.reading.factors import number
from morsedb.formats.reading.generators import read_typed
from morsedb.formats.reading.result import Reading
from morsedb.formats.reading.rings import PROMPT
from morsedb.formats.reading.source import quoted

_NAME = re.compile(rf"\s*+(?!{PROMPT})([A-Za-z][\w-]*+) *+:(?!:?=)")
_SPAN = r" *+([0-9]++)(?: *+\.\. *+([0-9]++))?+ *+"
_BY_NAME = {family.name: family for family in FAMILIES} | {
    "neighbourhood": next(family for family in FAMILIES if family.name == "neighborhood")
}


class Selection(NamedTuple):
    """Members whose parameters have been checked; they are built only as they are taken."""

    entries: Iterable[Reading]
    several: bool = False
    choices: int = 1
    """The number of ways to choose the parameters."""
    of_graphs: bool = True


def is_family(text: str) -> bool:
    """Whether a text has the form ``name:...`` of a family, known or not.

    >>> is_family("cycle:3..5"), is_family("i2 : ideal(x*y)")
    (True, False)
    """
    return ":" in text and bool(_NAME.match(text))


def select(text: str, variables: str | None, depth: int = 0) -> Selection:
    """The ideals that a text names. Declared variables bear on typed generators only."""
    limits.LINE_LENGTH.check(len(text))
    limits.NESTING.check(depth)
    if not is_family(text):
        return Selection([Reading(*read_typed(text, variables))], of_graphs=False)
    name, _, rest = map(str.strip, text.partition(":"))
    family = _family(name)
    if family is POWER:
        (exponents,), base = _parameters(family, rest, [(1, limits.EXPONENT.most)])
        inner = select(base, variables, depth + 1)
        powers = (each for entry in inner.entries for each in _powers(entry, exponents))
        return _derived(powers, inner, [exponents])
    match family:
        case Parametric():
            return _parametric(family, rest)
        case Census():
            return _census(family, rest)
        case OfGraph():
            return _of_graphs(family, rest, depth)
        case Encoded():
            return Selection([_entry(family, family.decode(rest))])
    return Selection([edge_entry(read_edges(rest))])


def _family(name: str) -> Family:
    if name.lower() in _BY_NAME:
        return _BY_NAME[name.lower()]
    close = get_close_matches(name.lower()[:40], _BY_NAME, n=1)
    hint = f"did you mean {close[0]}? " if close else ""
    raise InputError(f"no such family: {quoted(name)}; {hint}'morsedb families' lists them")


def _parameters(family: Family, text: str, bounds: Sequence[Bounds]) -> tuple[list[range], str]:
    """The ranges of a family's numbers, laid out as in its syntax, and the text after them."""
    layout, takes_base = re.subn("GRAPH|IDEAL", "", family.syntax.partition(":")[2])
    pattern = re.sub("[A-Z]+", lambda _: _SPAN, layout) + ("(.+)" if takes_base else "()")
    found = re.fullmatch(pattern, text, re.DOTALL)
    if not found:
        raise _misspelt(family)
    *ends, base = found.groups()
    spans = zip(ends[::2], ends[1::2], re.findall("[A-Z]+", layout), bounds, strict=True)
    ranges = [_span(low, high, f"in {family.syntax}, {name}", b) for low, high, name, b in spans]
    limits.MEMBERS.check(prod(map(len, ranges)))
    return ranges, base


def _misspelt(family: Family) -> InputError:
    return InputError(
        f"write {family.syntax}, as in {family.example}; a number may be a range 3..6"
    )


def _span(low: str, high: str | None, name: str, bounds: Bounds, advice: str = "") -> range:
    first, last = number(low), number(high or low)
    least, most = bounds
    if first > last:
        raise InputError(f"the range {first}..{last} is empty; write the smaller number first")
    if first < least:
        raise InputError(f"{name} must be at least {least}")
    if last > most:
        raise InputError(f"{name} is over its limit of {most:,}{advice and '; '}{advice}")
    limits.MEMBERS.check(last - first + 1)
    return range(first, last + 1)


def _member_text(family: Family, *values: object) -> str:
    layout = re.sub(r"[\[\]]", "", family.syntax)
    return re.sub("[A-Z]+", "{}", layout).format(*values)


def _entry(family: Family, built: Graph | Ideal, member: str | None = None) -> Reading:
    if isinstance(built, Graph):
        member = member or f"graph6:{to_graph6(built)}"
        return Reading(edge_ideal(built), origin=Origin(family.name, member, built))
    assert member is not None
    return Reading(built, origin=Origin(family.name, member, None))


def _parametric(family: Parametric, text: str) -> Selection:
    ranges, _ = _parameters(family, text, family.bounds)
    size = 0
    for values in product(*ranges):
        generators, variables = family.shape(*values)
        limits.GENERATORS.check(generators)
        limits.VARIABLES.check(variables)
        limits.RANGE_ENTRIES.check(size := size + generators * variables)
    entries = (
        _entry(family, family.build(*values), _member_text(family, *values))
        for values in product(*ranges)
    )
    count = prod(map(len, ranges))
    return Selection(entries, count > 1, count)


def _census(family: Census, text: str) -> Selection:
    found = re.fullmatch(f"{_SPAN}(?::{_SPAN})?", text)
    if not found:
        raise _misspelt(family)
    sizes = _span(found[1], found[2], f"in {family.name}:N, N", family.bounds, family.beyond)

    def entries() -> Iterator[Reading]:
        for size in sizes:
            listing = family.listing(size)
            places = range(1, len(listing) + 1)
            if found[3]:
                places = _span(found[3], found[4], f"in {family.name}:{size}:K, K", (1, places[-1]))
            for k in places:
                built = listing[k - 1]
                member = None if isinstance(built, Graph) else _member_text(family, size, k)
                yield _entry(family, built, member)

    return Selection(entries(), len(sizes) > 1 or not found[3] or bool(found[4]), len(sizes))


def _derived(entries: Iterable[Reading], base: Selection, ranges: list[range]) -> Selection:
    choices = prod(map(len, ranges))
    limits.MEMBERS.check(base.choices * choices)
    return Selection(entries, base.several or choices > 1, base.choices * choices, of_graphs=False)


def _of_graphs(family: OfGraph, text: str, depth: int) -> Selection:
    ranges, base = _parameters(family, text, family.bounds)
    no_graph = InputError(f"{family.name} needs a graph, as in {family.example} or {EDGES.example}")
    if not is_family(base):
        raise no_graph
    inner = select(base, None, depth + 1)

    def derive(entry: Reading, values: tuple[int, ...]) -> Reading:
        if not (inner.of_graphs and entry.origin and entry.origin.graph):
            raise no_graph
        generators = family.build(entry.origin.graph, *values).generators
        member = _member_text(family, *values, entry.origin.member)
        origin = Origin(family.name, member, entry.origin.graph)
        return Reading(Ideal(entry.ideal.variables, generators), entry.notices, origin=origin)

    entries = (derive(entry, values) for entry in inner.entries for values in product(*ranges))
    return _derived(entries, inner, ranges)


def _powers(entry: Reading, exponents: range) -> Iterator[Reading]:
    highest = _power(entry, exponents[-1])  # first, so that a range too high fails at once
    yield from (_power(entry, exponent) for exponent in exponents[:-1])
    yield highest


def _power(entry: Reading, exponent: int) -> Reading:
    ideal, base = entry.ideal, entry.origin
    text = base.member if base else f"k[{','.join(ideal.variables)}]; {ideal}"
    origin = Origin(POWER.name, _member_text(POWER, exponent, text), base.graph if base else None)
    return Reading(power(ideal, exponent), entry.notices, origin=origin)
