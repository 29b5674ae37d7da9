"""Write a file whole or not at all, and never over a database."""

import os
from collections.abc import Iterable
from pathlib import Path, PurePath
from urllib.parse import quote

from morsedb.errors import InputError, MorsedbError

DATABASE_MARK = b"SQLite format 3\0"


def write_whole(path: Path, pieces: Iterable[str]) -> None:
    """Write text beside a file, and put it in the file's place once it is all on the disk."""
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is not a plain file; - stands for standard output")
    partial = path.resolve().with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        if is_database(path):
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


def read_bytes(path: Path, most: int = -1) -> bytes:
    """Read a file, or its beginning."""
    try:
        with path.open("rb") as file:
            return file.read(most)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def is_database(path: Path) -> bool:
    """Tell whether a file is SQLite's.

    Ask outside any transaction: closing a file drops this process's locks on it.
    """
    return path.is_file() and read_bytes(path, len(DATABASE_MARK)) == DATABASE_MARK


def database_uri(path: PurePath, mode: str) -> str:
    r"""Name a file for SQLite, which refuses a URI with a host: a server goes into the path.

    >>> from pathlib import PureWindowsPath
    >>> database_uri(PureWindowsPath(r"\\server\share\C#.db"), "ro")
    'file:////server/share/C%23.db?mode=ro'
    >>> database_uri(PureWindowsPath(r"C:\my work\a.db"), "rwc")
    'file:///C:/my%20work/a.db?mode=rwc'
    """
    name = quote(os.fsencode(path.as_posix()), safe="/:")
    return f"file://{'' if name.startswith('/') else '/'}{name}?mode={mode}"
