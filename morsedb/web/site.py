"""What the pages share: the catalog, the means to compute a little, and the forms of a reply."""

import shlex
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from morsedb.budget import Budget
from morsedb.store.coverage import Coverage, coverage
from morsedb.store.database import Database

SECONDS = 1.0
"""The budget for each thing that a page computes."""


class Page(NamedTuple):
    template: str
    context: dict[str, Any]
    status: int = 200


class Redirect(NamedTuple):
    to: str


class Download(NamedTuple):
    name: str
    media_type: str
    text: str

    @classmethod
    def csv(cls, name: str, lines: Iterable[str]) -> "Download":
        return cls(f"{name}.csv", "text/csv", "".join(f"{line}\n" for line in lines))


Reply: TypeAlias = Page | Redirect | Download


def error_page(message: str, status: int) -> Page:
    return Page("error.html", {"error": message, "status": status}, status)


@dataclass
class Site:
    catalog: Database
    path: Path
    is_default: bool
    """Whether commands find this catalog without ``--db``."""

    def __post_init__(self) -> None:
        self._computing = threading.Lock()
        self._coverage: tuple[int | None, list[Coverage]] = None, []

    def coverage(self) -> list[Coverage]:
        """It reads every verdict, so it is kept until another program writes to the catalog."""
        with self.catalog.reading() as connection:
            version = connection.exec_driver_sql("PRAGMA data_version").scalar()
            if version != self._coverage[0]:
                self._coverage = version, coverage(connection)
            return self._coverage[1]

    @contextmanager
    def budget(self) -> Iterator[Budget]:
        """One computation at a time, since all decision diagrams share one store."""
        with self._computing:
            yield Budget(SECONDS)

    def command(self, name: str, ideal: str, **options: object) -> str:
        """A command on this catalog, quoted for the shell. Options without a value are left out."""
        words = []
        for option, value in (options | {"db": not self.is_default and self.path}).items():
            if value:
                words += [f"--{option.replace('_', '-')}", *([] if value is True else [str(value)])]
        arguments = [*words, "--", ideal] if ideal.startswith("-") else [ideal, *words]
        return shlex.join(["morsedb", name, *arguments])
