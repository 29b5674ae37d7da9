"""A catalog of the first release takes in today's edition; and the shipped catalog is exchanged."""

import lzma
import sqlite3
import subprocess
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from benchmarks.measure import Figure, duration, new_catalog, within

FIRST_EDITION = "census-2026-12-21.db.xz"


def new_edition() -> Iterator[Figure]:
    """The first release's new catalog was its edition's file with the edition's name in it."""
    work = "a catalog of commit 0d2b18b is upgraded, and takes in this edition"
    show = ["git", "show", f"0d2b18b:data/{FIRST_EDITION}"]
    packed = subprocess.run(show, capture_output=True, cwd=Path(__file__).parent)
    if packed.returncode:
        yield Figure(work, "that commit is not at hand")
        return
    with new_catalog() as morse:
        morse.path.write_bytes(lzma.decompress(packed.stdout))
        with closing(sqlite3.connect(morse.path)) as first, first:
            first.execute("INSERT INTO edition VALUES (?)", [FIRST_EDITION])
        seconds, found = morse.timed("find", "--count")
        yield within(work, seconds, 30, f"{found['count']:,} ideals")
        file = morse.path.with_suffix(".jsonl")
        seconds, _ = morse.timed("export", file)
        yield Figure("export all of it", f"{duration(seconds)}; {file.stat().st_size / 1e6:.0f} MB")
        seconds, _ = morse.timed("import", file)
        yield Figure("import that, with nothing new", duration(seconds))


BENCHMARKS = (new_edition,)
