"""Real processes: local workers, a Dask cluster, Ctrl-C and the memory cap."""

import json
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import ExitStack, closing, contextmanager

import psutil
import pytest

from driver import Morsedb, wait_until

WORK = "graphs:2..6", "cycle:13..14"
RESULTS = """select label, betti, property, holds, orders, failing_sub_ideal is null
    from ideals join verdicts using (label) order by label, property"""


def has_verdicts(morse):
    return morse.rows("select count(*) > 0 from verdict") == [(1,)]


@pytest.fixture(scope="module")
def undisturbed(empty_catalog, tmp_path_factory):
    morse = Morsedb(shutil.copy(empty_catalog, tmp_path_factory.mktemp("local") / "catalog.db"))
    morse("add", *WORK)
    assert morse.json("compute", "--jobs", 1, "--budget", 600)["unknown"] == 0
    return morse.rows(RESULTS)


@contextmanager
def dask(*arguments):
    process = subprocess.Popen([sys.executable, "-m", "dask", *map(str, arguments)])
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def test_a_cluster_that_loses_a_worker_gives_the_local_results(morse, undisturbed, tmp_path):
    from distributed import Client

    morse("add", *WORK)
    file = tmp_path / "scheduler.json"
    quiet = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
    with ExitStack() as stack:
        stack.enter_context(dask("scheduler", *quiet, "--port", 0, "--scheduler-file", file))
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        worker = "worker", address, *quiet, "--nthreads", 1, "--no-nanny"
        victim, _ = (stack.enter_context(dask(*worker, "--name", n)) for n in ("victim", "other"))
        client = stack.enter_context(Client(address))
        client.wait_for_workers(2, timeout=120)

        compute = stack.enter_context(
            morse.start("compute", "--scheduler", address, "--budget", 600)
        )
        wait_until(lambda: has_verdicts(morse) and all(client.processing().values()), 0.05)
        victim.kill()

        assert compute.wait(240) == 0, compute.stderr.read()
    assert morse.rows(RESULTS) == undisturbed


def test_a_lost_local_worker_costs_only_its_tasks(morse, undisturbed):
    morse("add", *WORK)
    with morse.start("compute", "--jobs", 2, "--budget", 600) as compute:
        wait_until(lambda: has_verdicts(morse), pause=0.05)
        children = psutil.Process(compute.pid).children()
        next(child for child in children if "LokyProcess" in " ".join(child.cmdline())).kill()

        assert compute.wait(240) == 0
        assert "a worker was lost" in compute.stderr.read()
    assert morse.rows(RESULTS) == undisturbed
    assert morse.json("compute")["computed"] == 0


@pytest.mark.parametrize("command", [("compute", "--jobs", 2), ("show", "cycle:20")])
def test_ctrl_c_stops_cleanly_and_keeps_what_was_finished(morse, command):
    morse("add", "cycle:5", "cycle:19..20")
    with morse.start(*command, "--budget", 600) as process:
        assert "computing" in process.stderr.readline()
        children = psutil.Process(process.pid).children()
        process.send_signal(signal.SIGINT)

        assert process.wait(60) == 1
        assert process.stderr.read().splitlines()[-1].startswith("interrupted")
    assert psutil.wait_procs(children, 30)[1] == []
    assert morse.rows("select count(*) > 0 from ideals where betti is not null") == [(1,)]
    assert morse.rows("select * from attempt") == []


def test_the_memory_cap_ends_in_unknown(morse):
    command = "matching", "random-squarefree:60,30,3:1", "--budget", 600, "--memory", 0.01
    with morse.start(*command, "--format", "json") as process:
        out, err = process.communicate(timeout=120)

    assert (process.returncode, json.loads(out)["ranks"]) == (0, None)
    assert "memory cap" in err


def test_a_larger_ideal_inherits_a_stored_failure(morse):
    """Reused, not found again: a planted verdict shows through."""
    morse("show", "cycle:8")
    with closing(sqlite3.connect(morse.path)) as connection, connection:
        planted = "holds = 0, method = 'exhaustive', witness_id = null"
        connection.execute(f"update verdict set {planted} where property = 'bridge-minimal'")
    eight, nine = "ab,bc,cd,de,ef,fg,gh,ha", "pq,qr,rs,st,tu,uv,vw,wx,xp"

    found = morse.json("show", f"{eight},{nine}")["properties"]["bridge-minimal"]

    assert (found["holds"], len(found["failing_sub_ideal"])) == (False, 8)
