"""The one reader of ideals, for typed generators, family members and pasted scripts alike."""

from collections.abc import Iterator

from morsedb.errors import InputError
from morsedb.formats.reading.members import is_family
from morsedb.formats.reading.pasted import read_pasted
from morsedb.formats.reading.result import Reading
from morsedb.formats.reading.source import quoted

__all__ = ["Reading", "is_family", "read_entries", "read_ideal"]


def read_ideal(text: str, variables: str | None = None) -> Reading:
    """One ideal. ``variables`` declares its ring, as ``--vars`` does.

    >>> print(read_ideal("x2, yz", variables="x,y,z").ideal)
    x^2, y*z
    >>> print(read_ideal("path:3").ideal)
    x1*x2, x2*x3
    """
    found = read_pasted(text, variables, only_one=True)
    if len(found) > 1 if isinstance(found, list) else found.several:
        raise InputError(
            f"{quoted(text)} is a list of ideals; name one member, or store all with 'morsedb add'"
            " or Catalog.add_all"
        )
    return found[0]


def read_entries(text: str, variables: str | None = None) -> Iterator[Reading]:
    """Every ideal that a text names. Its numbers are checked at once, before any is built.

    >>> [len(entry.ideal) for entry in read_entries("complete:3..5")]
    [3, 6, 10]
    """
    found = read_pasted(text, variables, only_one=False)
    return iter(found) if isinstance(found, list) else found.within_limits()
