"""Show that a long computation is alive: a bar on a terminal, and now and then a line in a log."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

from morsedb.cli.output import notice

_SECONDS_BETWEEN_LINES = 5


def progress(doing: str, total: int | None = None) -> AbstractContextManager[Callable[[int], None]]:
    """Gives a function to call with the number of items just finished."""
    return (_bar if sys.stderr.isatty() else _lines)(doing, total)


@contextmanager
def _bar(doing: str, total: int | None) -> Iterator[Callable[[int], None]]:
    from rich import progress as bars
    from rich.console import Console

    counter = [bars.BarColumn(), bars.MofNCompleteColumn()] if total else []
    columns = bars.SpinnerColumn(), bars.TextColumn(doing), *counter, bars.TimeElapsedColumn()
    console = Console(stderr=True)
    with bars.Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=total)
        yield lambda finished: bar.advance(task, finished)


@contextmanager
def _lines(doing: str, total: int | None) -> Iterator[Callable[[int], None]]:
    start, done, over = time.monotonic(), 0, threading.Event()

    def report() -> None:
        while not over.wait(_SECONDS_BETWEEN_LINES):
            share = f" {done:,} of {total:,} done after" if total else ""
            notice(f"{doing}:{share} {time.monotonic() - start:.0f} s")

    def advance(finished: int) -> None:
        nonlocal done
        done += finished

    threading.Thread(target=report, daemon=True).start()
    try:
        yield advance
    finally:
        over.set()
