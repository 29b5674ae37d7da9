"""Adding regular graphs, and searching many graphs by class."""

import shutil
import subprocess
from collections.abc import Iterator

from benchmarks.measure import CommandLine, Figure, new_catalog, within


def _add_from_nauty(morse: CommandLine, *options: str) -> tuple[float, int]:
    listed = morse.path.with_suffix(".g6")
    geng = shutil.which("nauty-geng") or "geng"
    subprocess.run([geng, "-cq", *options, listed], check=True)
    seconds, added = morse.timed("add", "--file", listed)
    return seconds, len(added)


def cubic_graphs() -> Iterator[Figure]:
    with new_catalog() as morse:
        seconds, count = _add_from_nauty(morse, "-d3", "-D3", "16")
    yield within("add all 4,060 cubic graphs on 16 vertices", seconds, 10, right=count == 4060)


def graph_searches() -> Iterator[Figure]:
    with new_catalog(empty=False) as morse:
        _, count = _add_from_nauty(morse, "9", "8:17")
        for filters in ("--class chordal", "--graph C9", "--obstruction bridge-friendly"):
            seconds, _ = morse.timed("find", "--count", *filters.split(), repeats=3)
            yield within(f"`find {filters}` with {count:,} more graphs", seconds, 2)


BENCHMARKS = (cubic_graphs, graph_searches)
