"""The numbers and ranges in a family member's name, laid out as the family's syntax says."""

import re
from collections.abc import Sequence
from functools import cache

from morsedb.errors import InputError
from morsedb.families.family import Bounds, Family
from morsedb.formats.reading.factors import number

SPAN = r" *+([0-9]++)(?: *+\.\. *+([0-9]++))?+ *+"


def read_parameters(family: Family, text: str, bounds: Sequence[Bounds]) -> tuple[list[range], str]:
    """The ranges of a family's numbers, laid out as in its syntax, and the text after them."""
    layout, takes_base = re.subn("GRAPH|IDEAL|COMPLEX", "", family.syntax.partition(":")[2])
    pattern = re.sub("[A-Z]+", lambda _: SPAN, layout) + ("(.+)" if takes_base else "()")
    found = re.fullmatch(pattern, text, re.DOTALL)
    if not found:
        raise misspelt(family)
    *ends, base = found.groups()
    spans = zip(ends[::2], ends[1::2], re.findall("[A-Z]+", layout), bounds, strict=True)
    ranges = [
        read_span(low, high, f"in {family.syntax}, {name}", b) for low, high, name, b in spans
    ]
    return ranges, base


def misspelt(family: Family) -> InputError:
    return InputError(
        f"write {family.syntax}, as in {family.example}; a number may be a range 3..6"
    )


def read_span(low: str, high: str | None, name: str, bounds: Bounds, advice: str = "") -> range:
    first, last = number(low), number(high or low)
    least, most = bounds
    if first > last:
        raise InputError(f"the range {first}..{last} is empty; write the smaller number first")
    if first < least:
        raise InputError(f"{name} must be at least {least}")
    if last > most:
        raise InputError(f"{name} is over its limit of {most:,}{advice and '; '}{advice}")
    return range(first, last + 1)


def member_text(family: Family, *values: object) -> str:
    """The text that names one member: the family's syntax with these values filled in."""
    return _template(family.syntax).format(*values)


@cache
def _template(syntax: str) -> str:
    return re.sub("[A-Z]+", "{}", re.sub(r"[\[\]]", "", syntax))
