"""The failures a user can cause. Each message names the cause and, where it can, the cure."""

OVER_A_LIMIT = "over a fixed limit"
"""How the message of a `TooLargeError` begins, where no budget would help."""


class MorsedbError(Exception):
    """Any failure that is reported as a message rather than a traceback."""


class InputError(MorsedbError, ValueError):
    """Text or an option that cannot be read, or that asks for more than a stated limit."""


class CatalogError(MorsedbError):
    """A catalog file that cannot be opened, read or written."""


class OutOfBudgetError(MorsedbError):
    """A computation passed its time budget or its memory cap: its answer is unknown."""


class TooLargeError(OutOfBudgetError):
    """A computation cannot finish, however much time is left."""


EXHAUSTION = (OutOfBudgetError, MemoryError, RecursionError)
"""Every way in which a computation can run out of room, and so end in "unknown"."""


def cause_of(exhaustion: BaseException) -> str:
    """In words, which limit one of `EXHAUSTION` ran into."""
    if isinstance(exhaustion, OutOfBudgetError):
        return str(exhaustion)
    return "memory ran out" if isinstance(exhaustion, MemoryError) else "the search grew too deep"
