"""How long work tells its caller that it is advancing."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import TypeAlias

Progress: TypeAlias = Callable[[str, int | None], AbstractContextManager[Callable[[int], None]]]
"""Given what is being done and to how many items, it gives a function that counts finished ones."""


def silent(doing: str, total: int | None) -> AbstractContextManager[Callable[[int], None]]:
    """Report nothing."""
    return nullcontext(lambda finished: None)
