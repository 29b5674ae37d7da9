"""The commands, as whole processes on new catalogs."""

import random
import shutil
import subprocess
from collections.abc import Iterator
from functools import partial
from itertools import combinations_with_replacement
from urllib.request import ProxyHandler, build_opener

from benchmarks.measure import CommandLine, Figure, duration, new_catalog, timed, within
from morsedb.formats.writing.words import verdict_word


def large_ideals() -> Iterator[Figure]:
    for text in ("complete:8", "cycle:40"):
        with new_catalog() as morse:
            seconds, shown = morse.timed("show", text)
        known = sum(each["holds"] is not None for each in shown["properties"].values())
        yield within(f"`show {text}`", seconds, 15, f"{known} of 5 verdicts")


def _every_verdict(family: str, *options: object) -> tuple[float, int]:
    with new_catalog(family) as morse:
        seconds, summary = morse.timed("compute", *options)
    return seconds, summary["unknown"]


def graphs() -> Iterator[Figure]:
    seconds, unknown = _every_verdict("graphs:2..6")
    work = "142 graphs on 2 to 6 vertices, every verdict"
    yield within(work, seconds, 10, f"{unknown} unknown", right=not unknown)
    two, unknown = _every_verdict("graphs:7", "--generators", "..20", "--jobs", 2)
    work = "852 graphs on 7 vertices (all but K7), every verdict"
    yield within(work, two, 120, f"{unknown} unknown", right=not unknown)
    one, _ = _every_verdict("graphs:7", "--generators", "..20", "--jobs", 1)
    yield Figure(
        "the same, two jobs beside one", f"{one / two:.2f} times", "1.7 times", one / two >= 1.7
    )


def complete_graph() -> Iterator[Figure]:
    with new_catalog("complete:7") as morse:
        seconds, _ = morse.timed("compute", "--property", "bridge-minimal", "--budget", 1800)
        holds = morse("find")[0]["properties"]["bridge-minimal"]["holds"]
    yield within("K7: is it bridge-minimal?", seconds, 1800, verdict_word(holds), holds is not None)


def larger_graphs() -> Iterator[Figure]:
    for vertices, size in ((8, 200), (9, 50)):
        work = f"generalized-minimal for {size} random graphs on {vertices} vertices"
        if not (geng := shutil.which("nauty-geng") or shutil.which("geng")):
            yield Figure(work, "nauty is not installed")
            continue
        listed = subprocess.check_output([geng, "-cq", str(vertices)], text=True).split()
        sample = random.Random(vertices).sample(listed, size)
        with new_catalog(*(f"graph6:{graph}" for graph in sample)) as morse:
            seconds, _ = morse.timed("compute", "--property", "generalized-minimal")
            verdicts = morse("status")["verdicts"]["generalized-minimal"]
        tally = ", ".join(f"{count} {word}" for word, count in verdicts.items())
        yield Figure(work, f"{duration(seconds / size)} a graph; {tally}")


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
    with new_catalog(empty=False) as morse:
        yield within("first use, unpacking the shipped collections", morse.timed("init")[0], 5)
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


BENCHMARKS = large_ideals, graphs, complete_graph, larger_graphs, lattices, many_ideals, shipped
