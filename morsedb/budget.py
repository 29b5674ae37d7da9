"""The time and memory that a computation may use."""

import math
import time

from morsedb.causes import Cause
from morsedb.errors import OutOfBudgetError

GIGABYTE = 2**30
DEFAULT_SECONDS = 10.0
DEFAULT_GIGABYTES = 4.0

_SECONDS_BETWEEN_MEMORY_CHECKS = 0.02
_HEADROOM = GIGABYTE // 32


class Clock:
    """The time that budgets are charged for: all but that of compiling, which happens once."""

    excused = 0.0

    @classmethod
    def now(cls) -> float:
        return time.monotonic() - cls.excused


class Budget:
    """A deadline and a memory cap. Every long loop calls `check`, which raises past either."""

    def __init__(self, seconds: float = math.inf, gigabytes: float = DEFAULT_GIGABYTES) -> None:
        self.seconds = seconds
        self.gigabytes = gigabytes
        self._start = Clock.now()
        self._next_memory_check = self._start + _SECONDS_BETWEEN_MEMORY_CHECKS
        self._memory_limit: float | None = None

    @property
    def spent(self) -> float:
        return Clock.now() - self._start

    @property
    def left(self) -> float:
        return self.seconds - self.spent

    def part(self, seconds: float) -> "Budget":
        """A budget for one step, which ends no later than this one."""
        return Budget(min(seconds, self.left), self.gigabytes)

    def check(self) -> None:
        now = time.monotonic() - Clock.excused
        if now - self._start >= self.seconds:
            raise OutOfBudgetError(Cause.TIME)
        if now >= self._next_memory_check:
            self._next_memory_check = now + _SECONDS_BETWEEN_MEMORY_CHECKS
            self._check_memory()

    def _check_memory(self) -> None:
        import psutil

        resident = psutil.Process().memory_info().rss
        if self._memory_limit is None:
            # A process keeps pages that an earlier search freed; they must not fail the next one.
            self._memory_limit = max(self.gigabytes * GIGABYTE, resident + _HEADROOM)
        if resident > self._memory_limit:
            raise OutOfBudgetError(Cause.MEMORY_CAP)
