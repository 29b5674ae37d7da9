import shutil
import signal

import pytest
from hypothesis import HealthCheck, settings

from driver import Morsedb
from morsedb.algebra import cells
from workload import RESULTS, WORK

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")

# Run in a script's background, the tests and all that they start would ignore Ctrl-C.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(params=["bit sets", "decision diagrams"])
def representation(request, monkeypatch):
    """Force each form of cell set in turn onto every ideal."""
    monkeypatch.setattr(cells, "MAX_BIT_SET_GENERATORS", 24 if request.param == "bit sets" else 0)


@pytest.fixture(scope="session")
def empty_catalog(tmp_path_factory):
    path = tmp_path_factory.mktemp("empty") / "catalog.db"
    Morsedb(path)("init", "--empty")
    return path


@pytest.fixture
def new_catalog(empty_catalog, tmp_path):
    """Makes command lines, each on an empty catalog of its own."""
    return lambda name: Morsedb(shutil.copy(empty_catalog, tmp_path / name))


@pytest.fixture
def morse(new_catalog):
    """The command line, on an empty catalog."""
    return new_catalog("catalog.db")


@pytest.fixture(scope="session")
def shipped(tmp_path_factory):
    """The command line, on a new catalog with the shipped collections. Tests only read it."""
    morse = Morsedb(tmp_path_factory.mktemp("shipped") / "catalog.db")
    morse("init")
    return morse


@pytest.fixture(scope="session")
def undisturbed(empty_catalog, tmp_path_factory):
    """The results of `WORK` in one process."""
    morse = Morsedb(shutil.copy(empty_catalog, tmp_path_factory.mktemp("local") / "catalog.db"))
    morse("add", *WORK)
    assert morse.json("compute", "--jobs", 1, "--budget", 600)["unknown"] == 0
    return morse.rows(RESULTS)
