"""The working catalog from which an edition is made."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from morsedb.api.finding import filter_texts
from morsedb.cli.progress import progress
from morsedb.compute.many import compute_many
from morsedb.compute.plan import Request
from morsedb.formats.reading import read_entries, read_ideal
from morsedb.store import queries
from morsedb.store.database import Database
from morsedb.store.entries import add_entries
from morsedb.store.records import Note, add_note, add_to_collection
from morsedb.store.runs import Run, run_id

# Fixed, so that a new edition does not give a catalog each note a second time.
NOTES_WRITTEN = "2026-12-21T00:00:00.000000Z"


@dataclass(frozen=True)
class Census:
    """Each step may be repeated, so that a build that was stopped goes on where it was."""

    database: Database
    run: Run

    def has(self, collection: str) -> bool:
        with self.database.reading() as connection:
            return collection in queries.collection_names(connection)

    def collect(self, name: str, description: str, families: Iterable[str]) -> None:
        """Add a collection. Its description is how a later edition tells it from a user's own."""
        readings = [each for family in families for each in read_entries(family)]
        with self.database.writing() as connection:
            added = add_entries(connection, readings, run_id(connection, self.run))
            add_to_collection(connection, name, (each.id for each in added), description)

    def annotate(
        self,
        collection: str,
        description: str,
        examples: Iterable[tuple[str, str, str, str | None]],
    ) -> None:
        """Add named ideals, each with a remark and perhaps its source."""
        for name, text, remark, source in examples:
            reading = replace(read_ideal(text), name=name)
            with self.database.writing() as connection:
                (added,) = add_entries(connection, [reading], run_id(connection, self.run))
                add_to_collection(connection, collection, [added.id], description)
                add_note(connection, added.id, Note(NOTES_WRITTEN, "morsedb", remark, source))

    def compute(self, request: Request, **filters: Any) -> None:
        compute_many(self.database, self.run, filter_texts(filters), request, None, None, progress)
