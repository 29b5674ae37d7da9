"""What the pages share: the catalog, the means to compute a little, and the forms of a reply."""

import shlex
import threading
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from morsedb import Catalog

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
    catalog: Catalog
    is_default: bool
    """Whether commands find this catalog without ``--db``."""
    computing: threading.Lock = field(default_factory=threading.Lock)
    """One computation at a time, since all decision diagrams share one store."""

    def command(self, name: str, ideal: str, **options: object) -> str:
        """A command on this catalog, quoted for the shell. Options without a value are left out."""
        words = []
        for option, value in (options | {"db": not self.is_default and self.catalog.path}).items():
            if value:
                words += [f"--{option.replace('_', '-')}", *([] if value is True else [str(value)])]
        arguments = [*words, "--", ideal] if ideal.startswith("-") else [ideal, *words]
        return shlex.join(["morsedb", name, *arguments])
