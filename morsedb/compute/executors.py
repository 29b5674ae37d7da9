"""Where tasks run: in local processes or on a Dask cluster, behind one interface."""

import logging
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import contextmanager, suppress
from itertools import islice
from typing import NamedTuple, TypeVar

from morsedb.compute.cluster import connect

T = TypeVar("T")
R = TypeVar("R")

_SECONDS_BETWEEN_LOOKS = 5
_TASKS_PER_WORKER = 3
# Windows can wait for 63 handles at once, and the pool needs three for itself.
_MOST_JOBS_ON_WINDOWS = 60


class Workers(NamedTuple):
    executor: Executor
    size: Callable[[], int]
    """How many there are now; a cluster grows and shrinks."""
    losses: tuple[type[Exception], ...]
    """What a task raises when its worker dies."""

    def completed(self, function: Callable[[T], R], tasks: Iterator[T]) -> Iterator[R]:
        """Results as they come. Tasks are drawn only as needed, so later ones can inherit."""
        running: set[Future[R]] = set()
        while True:
            room = _TASKS_PER_WORKER * self.size() - len(running)
            for task in islice(tasks, max(0, room)):
                running.add(self.executor.submit(function, task))
            if not running:
                return
            done, running = wait(running, _SECONDS_BETWEEN_LOOKS, FIRST_COMPLETED)
            # Finished tasks come before failed ones, so that a loss takes nothing with it.
            for future in sorted(done, key=lambda each: each.cancelled() or bool(each.exception())):
                yield future.result()


def available_cores() -> int:
    # Under SLURM, a job may use fewer cores than the machine has.
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def local_workers(jobs: int) -> Iterator[Workers]:
    """Start worker processes. Unlike the standard ones, loky's do not run a user's script again."""
    from loky import BrokenProcessPool, ProcessPoolExecutor

    if sys.platform == "win32":
        jobs = min(jobs, _MOST_JOBS_ON_WINDOWS)
    executor = ProcessPoolExecutor(jobs, initializer=_follow_parent, initargs=(os.getpid(),))
    try:
        yield Workers(executor, lambda: jobs, (BrokenProcessPool,))
    finally:
        executor.shutdown(kill_workers=True)


def _follow_parent(pid: int) -> None:
    """Leave Ctrl-C to the parent, and do not outlive it."""
    import psutil

    def exit_with_parent() -> None:
        with suppress(psutil.Error):
            parent = psutil.Process(pid)
            while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
                time.sleep(_SECONDS_BETWEEN_LOOKS / 10)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=exit_with_parent, daemon=True).start()


@contextmanager
def cluster_workers(address: str) -> Iterator[Workers]:
    with connect(address) as cluster:
        from distributed import KilledWorker

        if not cluster.size():
            logging.getLogger("morsedb").warning("waiting for a worker to join the cluster")
        yield Workers(cluster, lambda: max(1, cluster.size()), (KilledWorker,))
