"""What reading gives: an ideal with all that its text said about it, or a line that failed."""

from dataclasses import dataclass, replace

from morsedb.algebra.ideal import Ideal
from morsedb.families.registry import Origin


@dataclass(frozen=True)
class Reading:
    ideal: Ideal
    notices: tuple[str, ...] = ()
    """What was dropped or assumed, for the user to see."""
    name: str | None = None
    origin: Origin | None = None

    def noting(self, *notices: str) -> "Reading":
        return replace(self, notices=(*notices, *self.notices))


@dataclass(frozen=True)
class BadLine:
    number: int
    """Counted from 1."""
    message: str
