"""What the commands on one ideal share: find it, store it, and compute for it."""

import re
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path

from morsedb.cli.output import notice
from morsedb.cli.progress import progress
from morsedb.compute.batch import Computation
from morsedb.compute.plan import Request
from morsedb.compute.tasks import open_lattices
from morsedb.errors import InputError
from morsedb.formats.reading import Reading, read_ideal
from morsedb.formats.reading.source import quoted
from morsedb.store import lookup, naming
from morsedb.store.database import Database
from morsedb.store.entries import add_entries
from morsedb.store.lookup import StoredIdeal
from morsedb.store.opening import default_path, open_catalog, open_scratch
from morsedb.store.profile import Profile, profile
from morsedb.store.records import records
from morsedb.store.runs import Run, run_id

_MAY_BE_A_SHIPPED_NAME = re.compile(r"\s*(\w+[-.][-.\w]+)\s*")


def catalog_path(db: Path | None) -> Path:
    return db.expanduser() if db else default_path()


def catalog_at(db: Path | None, *, save: bool = True) -> AbstractContextManager[Database]:
    path = catalog_path(db)
    if not save:
        return open_scratch(path)
    if not path.exists():
        # A mistyped --db would otherwise look like a catalog that has lost its notes.
        notice(f"there is no catalog at {path}, so a new one is made")
    return open_catalog(path)


def named_entries(
    texts: Sequence[str], db: Path | None, *, save: bool = True
) -> list[Reading | None]:
    """The ideal that each text is the label or name of. A mistyped ideal creates no catalog."""
    path = catalog_path(db)
    if not (path.exists() or any(map(_MAY_BE_A_SHIPPED_NAME.fullmatch, texts))):
        return [None] * len(texts)
    with catalog_at(db, save=save) as catalog, catalog.reading() as connection:
        return [naming.named(connection, text) for text in texts]


def entry_for(text: str, db: Path | None, variables: str | None, *, save: bool = True) -> Reading:
    """The ideal that a label, a name, a family member or typed generators stand for."""
    entry = named_entries([text], db, save=save)[0] or _typed(text, variables)
    for message in entry.notices:
        notice(message)
    return entry


def _typed(text: str, variables: str | None) -> Reading:
    if variables is not None or not naming.BARE_WORD.fullmatch(text):
        return read_ideal(text, variables)
    no_name = f"no ideal is named {quoted(text)}"
    try:
        entry = read_ideal(text)
    except InputError as error:
        raise InputError(f"{no_name}; as generators, {error}") from None
    return entry.noting(f"{no_name}, so it is read as the monomial {entry.ideal}")


def already_stored(catalog: Database, entry: Reading) -> StoredIdeal:
    with catalog.reading() as connection:
        stored = lookup.by_generators(connection, entry.ideal)
    if stored is None:
        raise InputError(f"the ideal ({entry.ideal}) is not in the catalog")
    return stored


@dataclass(frozen=True)
class Desk:
    catalog: Database
    stored: StoredIdeal
    run: Run

    def compute(self, request: Request) -> None:
        with self.catalog.reading() as connection:
            missing = open_lattices(connection, [self.stored.lattice_id], request)
        if missing:
            with progress(f"computing, for at most {request.seconds:g} s") as advance:
                Computation(self.catalog, request, self.run, advance).in_this_process(missing)

    def profile(self, characteristic: int) -> Profile:
        with self.catalog.reading() as connection:
            return profile(connection, self.stored, characteristic)


@contextmanager
def desk_for(entry: Reading, db: Path | None, command: str, *, save: bool = True) -> Iterator[Desk]:
    """The ideal in the catalog, added if it is new; or in a scratch copy, if none may be saved."""
    with catalog_at(db, save=save) as catalog:
        if catalog.writable:
            yield _desk(catalog, entry, Run.start(command))
            return
    notice("the catalog is read-only, so new results are not saved")
    with catalog_at(db, save=False) as scratch:
        yield _desk(scratch, entry, Run.start(command))


def _desk(catalog: Database, entry: Reading, run: Run) -> Desk:
    with catalog.reading() as connection:
        stored = lookup.by_generators(connection, entry.ideal)
        members = records(connection, stored.id).members if stored else []
    if stored is None or (entry.origin and entry.origin.member not in members):
        with catalog.writing() as connection:
            add_entries(connection, [entry], run_id(connection, run))
    return Desk(catalog, stored or already_stored(catalog, entry), run)
