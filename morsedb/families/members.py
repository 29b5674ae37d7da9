"""The members of a family range, as a numbered list that builds each only when it is asked for."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import Generic, TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Members(Generic[T]):
    """A list of any length in constant memory. Any member costs the same to reach.

    >>> squares = Members(lambda: 10**20, lambda place: place**2)
    >>> squares[10**10], list(squares.between(3, 6))
    (100000000000000000000, [9, 16, 25])
    """

    counter: Callable[[], int]
    build: Callable[[int], T]

    @cached_property
    def count(self) -> int:
        """The length, which may be more than `len` could return."""
        return self.counter()

    def __getitem__(self, place: int) -> T:
        if not 0 <= place < self.count:
            raise IndexError(place)
        return self.build(place)

    def __iter__(self) -> Iterator[T]:
        return self.between(0, self.count)

    def between(self, start: int, stop: int) -> Iterator[T]:
        """The members from place ``start``, counted from 0, up to but without ``stop``."""
        return map(self.build, range(start, min(stop, self.count)))


def choices(ranges: Sequence[range]) -> Members[tuple[int, ...]]:
    """Each choice of one number from every range; the last number changes fastest.

    >>> list(choices([range(1, 3), range(5, 7)]))
    [(1, 5), (1, 6), (2, 5), (2, 6)]
    """

    def choice(place: int) -> tuple[int, ...]:
        values = []
        for each in reversed(ranges):
            place, offset = divmod(place, each.stop - each.start)
            values.append(each.start + offset)
        return tuple(reversed(values))

    return Members(lambda: prod(each.stop - each.start for each in ranges), choice)
