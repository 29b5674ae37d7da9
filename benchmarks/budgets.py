"""The largest inputs against a small budget: how long a whole command takes, and its memory."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator

from benchmarks.measure import Figure, duration, new_catalog

SECONDS, GRACE, GIGABYTES = 2, 2, 0.3
COMMANDS = (
    "show (x,y)^1999",
    "show random:2000,50,1000000:1",
    "show random:2000,2000,1000000:1",
    "show random-squarefree:2000,2000,1000:1",
    "show random-squarefree:900,20,16:1",
    "show cycle:2000",
    "show complete:63",
    "orders star:1601 --is bridge-friendly --count",
    "orders cycle:40 --ranks",
    "matching random-squarefree:60,30,3:1",
    "matching (x,y)^1999",
    "cell (x,y)^1999 {}",
    "resolution cycle:18 --kind taylor",
    "explain complete:12 --property bridge-minimal",
    "sweep random:2000,50,1000000:1 --property scarf --jobs 1",
)


def budgets() -> Iterator[Figure]:
    for command in COMMANDS:
        with new_catalog() as morse:
            arguments = morse.command(*command.split(), "--budget", SECONDS, "--memory", GIGABYTES)
            start = time.perf_counter()
            quiet = subprocess.DEVNULL
            process = subprocess.Popen(arguments, stdout=quiet, stderr=quiet)
            _, process.returncode, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
        gigabytes = usage.ru_maxrss / (2**30 if sys.platform == "darwin" else 2**20)
        yield Figure(
            f"`{command} --budget {SECONDS} --memory {GIGABYTES}`",
            f"{duration(seconds)}, {gigabytes:.2f} GB",
            f"{SECONDS + GRACE} s, {GIGABYTES} GB",
            seconds <= SECONDS + GRACE and gigabytes <= GIGABYTES,
        )


BENCHMARKS = (budgets,)
