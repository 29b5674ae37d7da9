"""Write a folder of files over an earlier version of it, and never over anyone else's file."""

import tempfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from morsedb.errors import InputError, MorsedbError

LISTING = ".morsedb-files"
"""Names the files that were written, which alone may later be replaced or removed."""


def check_folder(folder: Path, first_file: str) -> None:
    """Refuse, before any work is done, what `write_folder` would be sure to refuse."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file; name a folder")
    _refuse_others(folder, [first_file], _listed(folder))


def write_folder(folder: Path, files: Iterable[tuple[str, str]]) -> int:
    """Write files, given by path and text, and count them. Until all are made, none is in place."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        earlier, names = _listed(folder), []
        with tempfile.TemporaryDirectory(prefix=".morsedb-", dir=folder) as staging:
            for name, text in files:
                names.append(name)
                _made_room(Path(staging, name)).write_text(text, "utf-8", newline="\n")
            _refuse_others(folder, names, earlier)
            # Listed first, so that a run that is killed leaves nothing that the next would refuse.
            _list(folder, earlier | set(names))
            for name in names:
                Path(staging, name).replace(_made_room(folder / name))
        for name in earlier - set(names):
            (folder / name).unlink(missing_ok=True)
            with suppress(OSError):
                (folder / name).parent.rmdir()
        _list(folder, set(names))
    except OSError as error:
        raise MorsedbError(f"cannot write in {folder}: {error.strerror}") from None
    return len(names)


def _listed(folder: Path) -> set[str]:
    listing = folder / LISTING
    names = listing.read_text("utf-8", "replace").splitlines() if listing.is_file() else []
    root = folder.resolve()
    return {
        name for name in filter(str.isprintable, names) if root in (folder / name).resolve().parents
    }


def _list(folder: Path, names: set[str]) -> None:
    (folder / LISTING).write_text("".join(f"{name}\n" for name in sorted(names)), "utf-8")


def _refuse_others(folder: Path, names: Iterable[str], earlier: set[str]) -> None:
    for name in names:
        if name not in earlier and (folder / name).exists():
            raise InputError(
                f"{folder / name} was not written by morsedb, and will not be replaced;"
                " move it, or name a new folder"
            )


def _made_room(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    return path
