"""From typed generators to an ideal, with a notice for whatever was dropped or assumed."""

import re
from functools import reduce
from itertools import compress

from morsedb.algebra.arithmetic import Expansion, generated_by
from morsedb.algebra.ideal import Ideal, Monomial
from morsedb.errors import InputError
from morsedb.families.graph6 import is_graph6
from morsedb.formats.reading.factors import number
from morsedb.formats.reading.result import Reading
from morsedb.formats.reading.rings import (
    TWO_RINGS,
    Ring,
    assigned_names,
    read_variables,
    refuse_as_variables,
    split_ring,
    without_ring_factor,
)
from morsedb.formats.reading.source import MisreadError, plain, quoted, some
from morsedb.formats.reading.syntax import (
    Constant,
    Expression,
    Intersection,
    Parser,
    Power,
    Product,
    Sum,
    Term,
)
from morsedb.formats.reading.variables import Alphabet

_LABEL = re.compile(r"\s*+[1-9][0-9]*+\.[0-9A-Za-z]{4,}+\s*+")
_NUMBERED = re.compile("[A-Za-z][0-9]++")
_STRINGS = re.compile(r"\s*+\[(?:\s*+(['\"])[^'\",]++\1\s*+,?+)++\s*+\]\s*+")
_LAST_AND = re.compile(r"(?<=[\w}']),? ++and +(?=[^\W\d]|\\)")
_SPACE = re.compile(r"(?<=[^\s*^,({\[]) ++(?=[^\W\d]|\\)")


def read_typed(text: str, variables: str | None, ring: Ring | None = None) -> Reading:
    """The ideal that a text spells out, in the text's own ring or else in this one."""
    if _LABEL.fullmatch(text):
        raise InputError(f"{quoted(text.strip())} looks like a catalog label, not like generators")
    try:
        own, body = split_ring(plain(text))
        ring = own or ring
        declared = _declared(ring, variables)
        if _STRINGS.fullmatch(body):
            body = re.sub("['\"]", " ", body)
        body = _LAST_AND.sub(lambda found: ",".ljust(len(found[0])), body)
        body, of_ring = without_ring_factor(body, declared)
        ideal, notices = _read(body, declared, ring)
    except MisreadError as error:
        if is_graph6(text):
            raise InputError(f"to read a graph, write {quoted('graph6:' + text)}") from None
        raise error.within(text) from None
    if ring is None and variables is None:
        refuse_as_variables(assigned_names(text), ideal.variables)
    if ring is None:
        return Reading(ideal, (*of_ring, *notices))
    return Reading(ideal, (*ring.notices, *notices), characteristic=ring.characteristic)


def _declared(ring: Ring | None, variables: str | None) -> tuple[str, ...] | None:
    if variables is None:
        return ring.variables if ring else None
    declared = read_variables(variables)
    if ring and ring.variables != declared:
        raise InputError(TWO_RINGS)
    return declared


def _read(
    text: str, declared: tuple[str, ...] | None, ring: Ring | None
) -> tuple[Ideal, list[str]]:
    parser = Parser(text)
    alphabet = Alphabet(parser.terms, declared)
    if ring:
        _refuse_vanishing(parser.constants, ring.characteristic)
        if "deal" in text:
            _refuse_undefined_names(parser.terms, ring)
    if len(parser.terms) == 1:
        _refuse_missing_commas(parser.terms[0], alphabet)
    expansion = Expansion(len(alphabet.variables))
    expansion.reserve(len(parser.terms) + len(parser.constants))
    monomials = _expand(parser.expression, alphabet, expansion)
    if not monomials:
        raise InputError("this is the zero ideal; give at least one monomial, as in xy,yz")
    if expansion.one in monomials:
        raise MisreadError(
            "a generator is constant, so this is the unit ideal",
            _place_of_unit(parser.expression, alphabet),
        )
    ideal = generated_by(alphabet.variables, monomials)
    notices = alphabet.notices + _uneven_spaces(parser.terms, alphabet)
    if parser.constants:
        notices.append(f"dropped constants: {some([c.text for c in parser.constants])}")
    if len(ideal) < len(monomials):
        notices += _dropped(ideal, monomials)
    return ideal if declared else _without_unused_variables(ideal), notices


def _refuse_vanishing(constants: list[Constant], characteristic: int | None) -> None:
    for constant in constants if characteristic else ():
        numbers = [number(digits) for digits in re.findall("[0-9]+", constant.text)]
        if any(n and n % (characteristic or 1) == 0 for n in numbers):
            cause = f"{constant.text} is 0 in characteristic {characteristic}; leave it out"
            raise MisreadError(cause, constant.position)


def _refuse_undefined_names(terms: list[Term], ring: Ring) -> None:
    """In a program's ideal(g1, g2), these are names that the text leaves out, not powers of g."""
    seen = set()
    for term in terms:
        if _NUMBERED.fullmatch(term.text) and not term.compact and term.text not in ring.variables:
            if term.text[1:] in ("0", "1") or term.text[0] in seen:
                raise MisreadError(
                    f"{term.text} is not defined; for a power write {term.text[0]}^{term.text[1:]}",
                    term.position,
                )
            seen.add(term.text[0])


def _refuse_missing_commas(term: Term, alphabet: Alphabet) -> None:
    """``x y`` is one monomial, but ``xy yz`` is more likely two."""
    chunks = _SPACE.split(term.text)
    degree = sum(map(bool, alphabet.monomial(term)))
    if len(chunks) > 1 and degree != len(chunks):
        raise MisreadError(
            "a space is ambiguous here: put commas between generators, or * between factors",
            term.position + len(chunks[0]),
        )


def _uneven_spaces(terms: list[Term], alphabet: Alphabet) -> list[str]:
    """Spaces between some variables but not others, as in ``or zw``, may hide a slip."""
    spaced = ((term, len(_SPACE.split(term.text))) for term in terms if " " in term.text)
    uneven = [quoted(term.text) for term, chunks in spaced if 1 < chunks < alphabet.length(term)]
    return [f"read as one generator, despite the space: {some(uneven)}"] if uneven else []


def _expand(expression: Expression, alphabet: Alphabet, expansion: Expansion) -> list[Monomial]:
    match expression:
        case Term():
            return [alphabet.monomial(expression)]
        case Sum(parts):
            return [m for part in parts for m in _expand(part, alphabet, expansion)]
        case Product(factors):
            return reduce(expansion.product, (_expand(f, alphabet, expansion) for f in factors))
        case Intersection(parts):
            return reduce(expansion.intersection, (_expand(p, alphabet, expansion) for p in parts))
        case Power(base, exponent):
            return expansion.power(_expand(base, alphabet, expansion), exponent)
        case Constant(text):
            return [expansion.one] if text.partition("/")[0].strip("0.") else []


def _place_of_unit(expression: Expression, alphabet: Alphabet) -> int:
    """Where an expression that is the unit ideal gets its constant generator."""
    if isinstance(expression, Product):
        return _place_of_unit(expression.factors[0], alphabet)
    if isinstance(expression, Intersection):
        return _place_of_unit(expression.parts[0], alphabet)
    if isinstance(expression, Sum):
        expansion = Expansion(len(alphabet.variables))
        units = (p for p in expression.parts if expansion.one in _expand(p, alphabet, expansion))
        return _place_of_unit(next(units), alphabet)
    return expression.position


def _dropped(ideal: Ideal, monomials: list[Monomial]) -> list[str]:
    minimal, seen = set(ideal.generators), set()
    dropped: dict[str, list[str]] = {"repeated": [], "redundant": []}
    for monomial in monomials:
        if monomial in seen or monomial not in minimal:
            dropped["repeated" if monomial in seen else "redundant"].append(ideal.text(monomial))
        seen.add(monomial)
    return [f"dropped {why} generators: {some(texts)}" for why, texts in dropped.items() if texts]


def _without_unused_variables(ideal: Ideal) -> Ideal:
    used = list(map(any, zip(*ideal.generators, strict=True)))
    if all(used):
        return ideal
    generators = tuple(tuple(compress(generator, used)) for generator in ideal.generators)
    return Ideal(tuple(compress(ideal.variables, used)), generators)
