"""The collections that ship with morsedb, as a compressed catalog in ``data/``."""

import lzma
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sqlalchemy import Connection, insert, select

from morsedb.errors import CatalogError
from morsedb.store import migrating, set_aside
from morsedb.store.database import Database
from morsedb.store.models import Base, EditionRow, LatticeRow, RunRow
from morsedb.store.resources import resource

SUFFIX = ".db.xz"
CENSUS_COMMAND = "census"
"""The command named by the runs that computed the shipped results."""


def archive() -> Path:
    """The shipped catalog; its file name is the name of its edition."""
    found = sorted(resource("data").glob(f"*{SUFFIX}"))
    if not found:
        raise CatalogError("the shipped collections are missing; reinstall morsedb")
    return found[-1]


@contextmanager
def unpacked() -> Iterator[Path]:
    """The shipped catalog as a temporary file, in the current format."""
    with tempfile.TemporaryDirectory(prefix="morsedb-") as folder:
        path = Path(folder) / "shipped.db"
        try:
            with lzma.open(archive()) as source, path.open("wb") as target:
                shutil.copyfileobj(source, target, 2**20)
        except (OSError, EOFError, lzma.LZMAError) as error:
            raise CatalogError(f"the shipped collections could not be unpacked: {error}") from error
        with closing(Database(path)) as database, migrating.rebuilding(database) as connection:
            if migrating.stored_format(connection, path) != migrating.FORMAT:
                migrating.migrate(connection)
        yield path


@contextmanager
def attached(database: Database) -> Iterator[Path]:
    """Attach the shipped catalog as ``shipped``, and give its temporary file.

    Nothing writes to it, so it takes no locks, and can be read through another connection too.
    """
    with unpacked() as path, database.explaining():
        database.driver.execute("ATTACH ? AS shipped", (f"{path.as_uri()}?nolock=1",))
        try:
            yield path
        finally:
            database.driver.execute("DETACH shipped")


def fill(connection: Connection) -> None:
    """Copy the `attached` catalog into a new one, in the transaction that creates it."""
    for table in Base.metadata.tables:
        connection.exec_driver_sql(f'INSERT INTO main."{table}" SELECT * FROM shipped."{table}"')
    set_aside.keep_writing(connection)
    connection.execute(insert(EditionRow).values(name=archive().name))


def is_shipped(connection: Connection, lattice_id: int) -> bool:
    solved_by = select(LatticeRow.betti_run_id).filter_by(id=lattice_id).scalar_subquery()
    return connection.scalar(select(RunRow.command).filter_by(id=solved_by)) == CENSUS_COMMAND
