"""Bring a later edition of the shipped collections into a catalog."""

import logging
from contextlib import closing

from sqlalchemy import select

from morsedb.errors import MorsedbError
from morsedb.progress import Progress
from morsedb.store import shipped
from morsedb.store.database import Database
from morsedb.store.models import EditionRow

log = logging.getLogger("morsedb")


def take_in_new_edition(database: Database, progress: Progress) -> None:
    """Merge this version's collections into a catalog that began with an earlier version's."""
    with database.reading() as connection:
        editions = set(connection.scalars(select(EditionRow.name)))
    if not (editions and database.writable):
        return
    try:
        if (name := shipped.archive().name) not in editions:
            from morsedb.exchange.edition_merging import merge_edition

            log.warning("taking in this version's shipped collections, which happens once")
            with shipped.unpacked() as path, closing(Database(path, writable=False)) as edition:
                with progress("merging", None):
                    merge_edition(database, edition, name)
    except (MorsedbError, OSError) as error:
        log.warning("the shipped collections were not taken in, and will be tried again: %s", error)
