"""What reading gives: an ideal with all that its text said about it, or a line that failed."""

from dataclasses import dataclass, field, replace

from morsedb.algebra.ideal import Ideal
from morsedb.families.registry import Origin


@dataclass(frozen=True)
class Reading:
    ideal: Ideal
    notices: tuple[str, ...] = ()
    """What was dropped or assumed, for the user to see."""
    name: str | None = None
    origin: Origin | None = None
    characteristic: int | None = None
    """That of the ring in the text; None if no ring was given, or its field only named."""
    line: int | None = field(default=None, compare=False)
    """Where in a file the ideal begins, counted from 1."""

    def noting(self, *notices: str) -> "Reading":
        return replace(self, notices=(*notices, *self.notices))

    def on_line(self, line: int) -> "Reading":
        return Reading(self.ideal, self.notices, self.name, self.origin, self.characteristic, line)


@dataclass(frozen=True)
class BadLine:
    number: int
    """Counted from 1."""
    message: str
