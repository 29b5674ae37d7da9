"""The commands, as whole processes on new catalogs."""

import random
import subprocess
from collections.abc import Iterator
from functools import partial
from itertools import combinations_with_replacement
from urllib.request import ProxyHandler, build_opener

from benchmarks.measure import CommandLine, Figure, new_catalog, timed, within
from morsedb.store.resources import resource


def lattices() -> Iterator[Figure]:
    with new_catalog() as morse:
        adding, _ = morse.timed("add", "lattices:1..5")
        computing, summary = morse.timed("compute")
    yield within("rebuild `lattices`", adding + computing, 60, right=not summary["unknown"])


def _add_random(morse: CommandLine, count: int) -> float:
    """Ideals with 4 to 8 cubic generators in 8 variables."""
    source = random.Random(count)
    cubics = ["*".join(factors) for factors in combinations_with_replacement("abcdefgh", 3)]
    lines: set[str] = set()
    while len(lines) < count:
        lines.add(", ".join(sorted(source.sample(cubics, source.randint(4, 8)))))
    file = morse.path.with_name("ideals.txt")
    file.write_text("\n".join(sorted(lines)))
    return morse.timed("add", "--file", file)[0]


def many_ideals() -> Iterator[Figure]:
    with new_catalog() as morse:
        few = _add_random(morse, 10_000)
    with new_catalog() as morse:
        many = _add_random(morse, 100_000)
        yield within("add 100,000 ideals from a file", many, 60)
        yield Figure(
            "the same, beside 10,000", f"{many / few:.1f} times", "12 times", many <= 12 * few
        )
        morse("compute", "--generators", "..4")
        search = "find", "--is", "bridge-minimal", "--not", "scarf", "--regularity", 4
        seconds, found = morse.timed(*search, repeats=5)
        yield within("`find` over them", seconds, 1, f"{len(found):,} rows")


def shipped() -> Iterator[Figure]:
    megabytes = sum(file.stat().st_size for file in resource("data").glob("*.xz")) / 1e6
    yield Figure("the shipped data", f"{megabytes:.1f} MB", "20 MB", megabytes <= 20)
    with new_catalog(empty=False) as morse:
        yield within("first use, unpacking the shipped collections", morse.timed("init")[0], 4)
        seconds, shown = morse.timed("show", "cycle:9", repeats=11)
        yield within("`show` on a shipped ideal", seconds, 0.7)
        pages = {
            "search page": "search?not=bridge-friendly",
            "ideal's page": f"ideal/{shown['label']}",
        }
        yield from _pages(morse, pages)


def _pages(morse: CommandLine, pages: dict[str, str]) -> Iterator[Figure]:
    def fetch(address: str) -> bytes:
        with build_opener(ProxyHandler({})).open(address) as response:
            return bytes(response.read())

    command = morse.command("serve", "--port", 0)
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            assert server.stdout
            home = server.stdout.readline().decode().strip().rstrip("/")
            for name, path in pages.items():
                seconds, _ = timed(partial(fetch, f"{home}/{path}"), repeats=11)
                yield within(f"serve the {name}", seconds, 0.2)
        finally:
            server.terminate()


BENCHMARKS = lattices, many_ideals, shipped
