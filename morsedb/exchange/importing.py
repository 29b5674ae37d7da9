"""Merge an export or another catalog into this one: all of it, or if it is at fault, none."""

from dataclasses import dataclass
from pathlib import Path

from morsedb.errors import InputError, MorsedbError
from morsedb.exchange import text
from morsedb.exchange.dossiers import Placed
from morsedb.exchange.merging import NOUNS, Merge, catalog_facts, delivery_for
from morsedb.formats.writing.files import DATABASE_MARK, is_database, read_bytes
from morsedb.formats.writing.words import counted, first_few
from morsedb.progress import Progress
from morsedb.store.database import Database
from morsedb.store.opening import open_read_only

_MOST_CONTRADICTIONS = 50


@dataclass(frozen=True)
class Imported:
    """What an import brought."""

    added: dict[str, int]
    """How many things of each sort were new: "ideal", "note", "verdict" and so on."""
    on_trust: dict[str, int]
    """Under the same keys, how many of those were too costly to check in full."""
    notices: list[str]
    """What the user should be told, each as a sentence."""


def import_from(
    database: Database, source: Path | bytes, seconds: float, gigabytes: float, progress: Progress
) -> Imported:
    """Import a file or its contents, checking each ideal's results within the budget."""
    with progress("reading", None):
        incoming = _read(source)
    database.check_writable()
    with progress("comparing", None):
        merge = Merge(delivery_for(database, incoming))
    with progress("checking", len(merge.delivery.dossiers)) as advance:
        merge.recheck(seconds, gigabytes, advance)
    with progress("storing", None), database.writing() as connection:
        merge.store(connection)
        if merge.contradictions:
            raise MorsedbError(_refusal(merge.contradictions))
    on_trust = {noun: merge.trusted[noun] for noun in NOUNS}
    if trusted := [counted(count, noun) for noun, count in on_trust.items() if count]:
        merge.notices.append(
            f"taken on trust, being too costly to recompute here: {', '.join(trusted)};"
            " 'morsedb verify --deep' checks further"
        )
    return Imported({noun: merge.added[noun] for noun in NOUNS}, on_trust, merge.notices)


def _read(source: Path | bytes) -> list[Placed]:
    if isinstance(source, Path) and is_database(source):
        with open_read_only(source) as other:
            return catalog_facts(other)
    data = read_bytes(source) if isinstance(source, Path) else source
    if data.startswith(DATABASE_MARK):
        raise InputError("a catalog cannot be read from a pipe; give its path")
    return text.read(data)


def _refusal(contradictions: list[str]) -> str:
    lines = [
        f"nothing was imported, because of {counted(len(contradictions), 'contradiction')}",
        *first_few(contradictions, _MOST_CONTRADICTIONS),
        "run 'morsedb verify --deep' on both catalogs; to import the rest, delete the lines with"
        " these ideals' results from the export",
    ]
    return "\n".join(lines)
