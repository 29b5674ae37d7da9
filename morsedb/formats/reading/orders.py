"""Monomials, cells and orders, read in the variables of a given ideal."""

import re

from morsedb.algebra.arithmetic import Expansion
from morsedb.algebra.bits import Order
from morsedb.algebra.ideal import Ideal, Monomial
from morsedb.errors import InputError
from morsedb.formats.reading.source import MisreadError, plain, quoted, some, unquoted
from morsedb.formats.reading.syntax import Constant, Expression, Parser, Sum, Term
from morsedb.formats.reading.variables import Alphabet


def read_order(text: str, ideal: Ideal) -> Order:
    """An order of all the minimal generators, smallest first.

    >>> path = Ideal(("x", "y", "z"), ((1, 1, 0), (0, 1, 1)))
    >>> read_order("yz, xy", path), read_order("yz > xy", path)
    ((1, 0), (0, 1))
    """
    order = read_generators(text, ideal)
    if missing := sorted(set(range(len(ideal))).difference(order)):
        names = some([ideal.generator_texts[g] for g in missing])
        raise InputError(f"an order lists every minimal generator once; missing: {names}")
    return order


def read_generators(text: str, ideal: Ideal) -> tuple[int, ...]:
    """Distinct minimal generators in the order given; a ``>`` chain is turned round."""
    index = {generator: g for g, generator in enumerate(ideal.generators)}
    found: dict[int, None] = {}
    try:
        listed, descending = _as_list(plain(text))
        for monomial, position in _monomials(listed, ideal):
            if monomial not in index:
                cause = f"{quoted(ideal.text(monomial))} is not a minimal generator of the ideal"
                raise MisreadError(cause, position)
            if index[monomial] in found:
                raise MisreadError(f"{quoted(ideal.text(monomial))} is listed twice", position)
            found[index[monomial]] = None
    except MisreadError as error:
        raise error.within(text) from None
    return tuple(reversed(found) if descending else found)


def read_monomial(text: str, ideal: Ideal) -> Monomial:
    """One monomial in the ideal's variables; it may be 1."""
    try:
        monomials = _monomials(plain(text), ideal)
    except MisreadError as error:
        raise error.within(text) from None
    if len(monomials) != 1:
        raise InputError(f"{quoted(text)} is not one monomial")
    return monomials[0][0]


def _as_list(text: str) -> tuple[str, bool]:
    """A chain of ``<`` or ``>`` rewritten with commas, and whether it descends."""
    text = re.sub('[∅"]', " ", unquoted(text))
    if text.strip().startswith("<") and text.strip().endswith(">"):
        return text, False
    if "<" not in text and ">" not in text:
        return text, False
    # A comma outside a subscript would leave the direction open.
    outside = re.sub(r"(?<=[0-9₀-₉]),(?= *+[0-9₀-₉])", " ", text)
    first, *others = re.finditer("[<>,;]", outside)
    for sign in others:
        if sign[0] != first[0]:
            raise MisreadError("use only commas, only < or only >", sign.start())
    return re.sub("[<>]", ",", text), first[0] == ">"


def _monomials(text: str, ideal: Ideal) -> list[tuple[Monomial, int]]:
    parser = Parser(text)
    alphabet = Alphabet(parser.terms, ideal.variables)
    expansion = Expansion(len(ideal.variables))
    expansion.reserve(len(parser.terms))

    def listed(expression: Expression) -> list[tuple[Monomial, int]]:
        match expression:
            case Term():
                return [(alphabet.monomial(expression), expression.position)]
            case Constant("1", position):
                return [(expansion.one, position)]
            case Sum(parts):
                return [item for part in parts for item in listed(part)]
        raise InputError("list plain monomials here, without constant factors or bracketed powers")

    return listed(parser.expression)
