"""Timing, and a command line on a throwaway catalog."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")

FIRST_FIVE = (
    "bridge-friendly",
    "bridge-minimal",
    "lyubeznik-minimal",
    "scarf",
    "generalized-minimal",
)


class Figure(NamedTuple):
    work: str
    measured: str
    target: str = ""
    met: bool | None = None


def timed(action: Callable[[], T], repeats: int = 1) -> tuple[float, T]:
    """The median wall time in seconds, and the last result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = action()
        times.append(time.perf_counter() - start)
    return median(times), result


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.1 else f"{seconds:.3g} s"


def within(
    work: str, seconds: float, target: float, remark: str = "", right: bool = True
) -> Figure:
    """A time against its target; a quick answer that is not ``right`` misses it too."""
    measured = duration(seconds) + (f"; {remark}" if remark else "")
    return Figure(work, measured, f"{target:g} s", seconds <= target and right)


class CommandLine(NamedTuple):
    path: Path

    def command(self, *arguments: object) -> list[str]:
        return [sys.executable, "-m", "morsedb", *map(str, arguments), "--db", str(self.path)]

    def __call__(self, *arguments: object) -> Any:
        command = self.command(*arguments, "--format", "json")
        return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)

    def timed(self, *arguments: object, repeats: int = 1) -> tuple[float, Any]:
        """A whole process, from start to exit."""
        return timed(lambda: self(*arguments), repeats)


@contextmanager
def new_catalog(*ideals: str, empty: bool = True) -> Iterator[CommandLine]:
    with tempfile.TemporaryDirectory() as folder:
        morse = CommandLine(Path(folder) / "catalog.db")
        if empty:
            morse("init", "--empty")
        if ideals:
            morse("add", *ideals)
        yield morse
