"""The algorithms, in process."""

import multiprocessing
import random
import resource
import runpy
import shutil
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from math import factorial
from pathlib import Path

import morsedb
from benchmarks.measure import Figure, duration, timed, within
from morsedb.algebra.lattice import Lattice
from morsedb.budget import GIGABYTE, Budget
from morsedb.morse.kinds import BARILE_MACCHIA, KINDS
from morsedb.morse.properties import BRIDGE_FRIENDLY, BRIDGE_MINIMAL
from morsedb.morse.question import Question
from morsedb.morse.resolution import Resolution, morse_resolution

_SAMPLED_ORDERS = 30


def _counts_and_betti(ideal: morsedb.Ideal) -> tuple[int, int, tuple[int, ...]]:
    question = Question(Lattice.of(ideal))
    friendly, minimal = (p.diagram(question).count for p in (BRIDGE_FRIENDLY, BRIDGE_MINIMAL))
    return friendly, minimal, question.betti.totals(0)


def _literal_seconds(ideal: morsedb.Ideal) -> float:
    """The paper's algorithm over all orders, extrapolated from a sample."""
    literal = runpy.run_path(str(Path(__file__).parents[1] / "tests" / "literal.py"))
    source, n = random.Random(0), len(ideal)

    def one_order() -> object:
        return literal["barile_macchia"](ideal.generators, source.sample(range(n), n))

    return timed(one_order, _SAMPLED_ORDERS)[0] * factorial(n)


def _seconds_and_peak(text: str) -> tuple[float, float]:
    seconds, _ = timed(partial(_counts_and_betti, morsedb.ideal(text)))
    unit = 1 if sys.platform == "darwin" else 1024
    return seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / GIGABYTE


def cycles() -> Iterator[Figure]:
    nine = morsedb.ideal("cycle:9")
    seconds, _ = timed(partial(_counts_and_betti, nine), repeats=51)
    yield within("C9: both order counts and the Betti numbers", seconds, 0.01)
    literal = _literal_seconds(nine)
    measured = f"{literal / seconds:,.0f} times; it needs {literal / 60:.0f} min"
    work = "the same, beside the literal algorithm on all orders"
    yield Figure(work, measured, "10,000 times", literal / seconds >= 10_000)
    for n, target in ((16, 5), (18, 60)):
        with multiprocessing.get_context("spawn").Pool(1) as fresh:
            seconds, peak = fresh.apply(_seconds_and_peak, [f"cycle:{n}"])
        work = f"C{n}: both order counts and the Betti numbers"
        yield within(work, seconds, target, f"{peak:.2f} GB of 4", right=peak <= 4)


def betti() -> Iterator[Figure]:
    ideal = morsedb.ideal("cycle:16")
    seconds, table = timed(partial(morsedb.betti_table, ideal), repeats=5)
    work = "Betti numbers of C16, beside Macaulay2's `res`"
    if not shutil.which("M2"):
        yield Figure(work, f"{duration(seconds)}; Macaulay2 is not installed")
        return
    script = f"""R = QQ[{",".join(ideal.variables)}];
        runs = apply(5, i -> elapsedTiming res ideal({ideal}));
        print (sort apply(runs, first))#2; print rank sum last first runs; exit 0"""
    done = subprocess.run(["M2", "--silent", "-q", "-e", script], capture_output=True, check=True)
    theirs, total = map(float, done.stdout.split())
    measured = f"{duration(seconds)}, {theirs / seconds:.1f} times as fast"
    yield Figure(work, measured, "no slower", seconds <= theirs and total == sum(table.totals))


def ranks() -> Iterator[Figure]:
    # The first run of each counts: a repeat would find its diagrams cached.
    morsedb.matching("cycle:17", limit=0)
    for text in ("complete:9", "cycle:60", "power:3:cycle:5"):
        ideal = morsedb.ideal(text)
        seconds = max(timed(partial(morsedb.matching, ideal, kind=k, limit=0))[0] for k in KINDS)
        yield within(f"ranks of one order for `{text}`, slowest kind", seconds, 0.2)


def _resolution(ideal: morsedb.Ideal) -> Resolution:
    matching = BARILE_MACCHIA.build(Question(Lattice.of(ideal)).space, tuple(range(len(ideal))))
    resolution = morse_resolution(ideal, matching, Budget())
    for i in range(1, resolution.length + 1):
        resolution.differential(i)
    return resolution


def differentials() -> Iterator[Figure]:
    witness = morsedb.decide("cycle:10", "bridge-minimal").witness or ()
    seconds, resolution = timed(partial(_resolution, morsedb.ideal(",".join(witness))))
    work = "differentials of a minimal resolution of C10"
    yield within(work, seconds, 1, right=resolution.is_minimal(0))
    seconds, _ = timed(partial(_resolution, morsedb.ideal("cycle:14")))
    yield within("differentials of C14 in its natural order", seconds, 10)


BENCHMARKS = cycles, betti, ranks, differentials
