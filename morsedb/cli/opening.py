"""The catalog that a command works on."""

from pathlib import Path

from morsedb import Catalog
from morsedb.cli.progress import progress


def catalog_for(command: str, db: Path | None, *, save: bool = True) -> Catalog:
    """Give the catalog of ``--db``, which shows its progress on standard error."""
    return Catalog(db, save=save, command=command, display=progress)
