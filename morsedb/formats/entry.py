"""What reading gives: an ideal with all that its text said about it, or a line that failed."""

from dataclasses import dataclass, replace

from morsedb.algebra.families import Origin
from morsedb.algebra.ideal import Ideal


@dataclass(frozen=True)
class Entry:
    ideal: Ideal
    notices: tuple[str, ...] = ()
    """What was dropped or assumed, for the user to see."""
    name: str | None = None
    origin: Origin | None = None

    def noting(self, *notices: str) -> "Entry":
        return replace(self, notices=(*notices, *self.notices))


@dataclass(frozen=True)
class BadLine:
    number: int
    """Counted from 1."""
    message: str
