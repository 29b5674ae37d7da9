"""The one reader of ideals, for typed generators and family members alike."""

from collections.abc import Iterator

from morsedb.errors import InputError
from morsedb.formats.reading.members import is_family, select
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
    selection = select(text, variables)
    if selection.several:
        raise InputError(
            f"{quoted(text)} is a list of ideals; name one member, or store all with 'morsedb add'"
        )
    return selection[0]


def read_entries(text: str, variables: str | None = None) -> Iterator[Reading]:
    """Every ideal that a text names. Its numbers are checked at once, before any is built.

    >>> [len(entry.ideal) for entry in read_entries("complete:3..5")]
    [3, 6, 10]
    """
    return select(text, variables).within_limits()
