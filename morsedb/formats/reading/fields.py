"""The characteristic of a ring's coefficients, as the algebra systems and LaTeX write them."""

import re

from morsedb.algebra.betti_table import check_characteristic
from morsedb.errors import InputError

_DECORATION = re.compile(r"\\math[a-z]++|\\Bbb|\bfrac\b|[\s\\{}]")
_ZERO = re.compile(
    r"\(*+(?:QQ?|ZZ?|RR?|CC?|QQbar|Rationals|RationalField|IntegerRing|Integers|RealField"
    r"|ComplexField|real|complex|integer|0)(?:\(\)|_[0-9]++)?+(?:\)*+$|[,\[])"
)
_FINITE = re.compile(
    r"\(*+(?:ZZ?/\(?|(?:GF|FF?|ZZ?|FiniteField|GaloisField|finite_field|Integers|IntegerModRing"
    r"|Zmod|NewZZmod|NewRingFp|integer,)[_(]?)?+([0-9]{1,20}+)"
)
_PRIME_POWERS = re.compile(r"GF|F|GaloisField|finite_field")


def characteristic_of(field: str) -> int | None:
    r"""0 or a prime; None for a field that is only named, and for a ring that is no field.

    >>> [characteristic_of(field) for field in ("QQ", "ZZ/101", "GF(9)", r"\mathbb{F}_2", "k")]
    [0, 101, 3, 2, None]
    """
    field = _DECORATION.sub("", field)
    if found := _FINITE.match(field):
        order = _prime_under(int(found[1])) if _PRIME_POWERS.match(field) else int(found[1])
        try:
            return check_characteristic(order)
        except InputError:
            return None
    return 0 if _ZERO.match(field) else None


def _prime_under(order: int) -> int:
    """The least number of which this is a power."""
    roots = ((round(order ** (1 / k)), k) for k in range(order.bit_length(), 1, -1))
    return next((root for root, k in roots if root**k == order), order)
