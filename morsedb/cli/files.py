"""Files named on the command line."""

import os
import sys
from collections.abc import Iterable
from pathlib import Path

from morsedb.errors import InputError, MorsedbError

STANDARD_STREAM = Path("-")
DATABASE_MARK = b"SQLite format 3\0"


def read_bytes(path: Path) -> bytes:
    try:
        return sys.stdin.buffer.read() if path == STANDARD_STREAM else path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def write_text(path: Path, pieces: Iterable[str]) -> None:
    """Write a file whole or not at all, and never over a database."""
    if path == STANDARD_STREAM:
        sys.stdout.writelines(pieces)
        return
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is not a plain file; - stands for standard output")
    partial = path.resolve().with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        if path.exists() and is_database(path):
            raise InputError(f"{path} is a database, and will not be overwritten")
        with partial.open("w", encoding="utf-8", newline="\n") as file:
            file.writelines(pieces)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            partial.chmod(path.stat().st_mode)
        partial.replace(path.resolve())
    except OSError as error:
        raise MorsedbError(f"cannot write {path}: {error.strerror}") from None
    finally:
        partial.unlink(missing_ok=True)


def is_database(path: Path) -> bool:
    """Ask before any transaction: closing a file drops this process's locks on it."""
    with path.open("rb") as file:
        return file.read(len(DATABASE_MARK)) == DATABASE_MARK
