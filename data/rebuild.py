"""Compute the shipped collections from nothing: ``python data/rebuild.py``.

The result is a new edition, named by its date, which existing catalogs take in when next opened.
"""

import lzma
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

from morsedb.cli.progress import progress
from morsedb.compute.batch import Computation
from morsedb.compute.executors import available_cores, local_workers
from morsedb.compute.plan import Request
from morsedb.compute.tasks import open_lattices
from morsedb.formats.reading import read_entries, read_ideal
from morsedb.store import queries
from morsedb.store.database import Database
from morsedb.store.entries import add_entries
from morsedb.store.filters import Query
from morsedb.store.opening import open_catalog
from morsedb.store.records import Note, add_note, add_to_collection
from morsedb.store.runs import Run, run_id
from morsedb.store.shipped import CENSUS_COMMAND, SUFFIX

# Each has a description: that is how a later edition tells it from a user's own collection.
COLLECTIONS = {
    "lattices": ("One ideal for each lcm lattice on 1 to 5 atoms", ["lattices:1..5"]),
    "cycles": ("Edge ideals of the cycles C3 to C18", ["cycle:3..18"]),
    "trees": ("Edge ideals of the trees on 2 to 10 vertices", ["trees:2..10"]),
    "graphs": ("Edge ideals of the connected graphs on 2 to 7 vertices", ["graphs:2..7"]),
    "whiskered-cycles": (
        "The forbidden unicyclic graphs of arXiv 2412.11843 that the other collections lack",
        [
            "edges:1-2,2-3,3-4,4-5,1-5,1-6,2-7,3-8,4-9,5-10",
            "edges:1-2,2-3,3-4,4-5,5-6,1-6,1-7,2-8,3-9",
            "edges:1-2,2-3,3-4,4-5,5-6,1-6,1-7,3-8,5-9",
        ],
    ),
    "powers": (
        "Squares and cubes of the edge ideals of P5, C5 and connected graphs on 2 to 4 vertices",
        ["power:2..3:graphs:2..4", "power:2..3:path:5", "power:2..3:cycle:5"],
    ),
}

PACKAGE = "Chau, Kara and O'Keefe, The MorseResolutions package for Macaulay2"
GRAPHS = "Chau, Hà and Maithani, arXiv 2404.04380"
GENERALIZED = "Chau, Hà and Maithani, arXiv 2412.11843"
REISNER = "Reisner, Cohen-Macaulay quotients of polynomial rings, 1976"

# Fixed, so that a new edition does not give a catalog each note a second time.
NOTES_WRITTEN = "2026-12-21T00:00:00.000000Z"

# fmt: off
LITERATURE = [
    ("paper-square", "yz,xy,wx,wz",
     "The paper's running example.", f"{PACKAGE}, Example 2.8"),
    ("paper-triangle", "xy,yz,xz",
     "The paper lists its bridge-friendly orders.", f"{PACKAGE}, Section 3.1"),
    ("paper-six-generators", "x1x2x3x4,x2x3x5x6,x1x2x5,x1x2x7,x2x3x8,x7x8",
     "The paper's example of v_L and m_L, with the first generator largest.",
     f"{PACKAGE}, Example 2.4"),
    ("paper-nine-cycle", "cycle:9",
     "The first cycle that is not bridge-minimal.", f"{PACKAGE}, Table 1"),
    ("five-vertex-path", "ab,bc,cd,de",
     "A tree outside the classification of Lyubeznik-minimal graphs.", GRAPHS),
    ("four-vertex-clique", "ab,ac,ad,bc,bd,cd",
     "A chordal graph outside the classification of the bridge-friendly ones.", GRAPHS),
    ("seven-vertex-bipartite", "ac,ad,ae,bc,bd,be,af,bg",
     "Every graph with fewer vertices is bridge-minimal.", GENERALIZED),
    ("triangle-cubed", "(xy,yz,xz)^3",
     "The last power of the triangle that is bridge-friendly.", GRAPHS),
    ("projective-plane", "abc,abd,ace,adf,aef,bcf,bde,bef,cde,cdf",
     "The six-vertex real projective plane, whose Betti numbers depend on the field.", REISNER),
]
# fmt: on

# Past 10 generators a diagram of bridge-minimal orders takes thousands of rows, too many to ship.
EVERYTHING = Request(seconds=600, count_up_to=10)
STAGES = [
    ({}, EVERYTHING),
    ({}, Request(("bridge-friendly", "lyubeznik-minimal"), seconds=600)),
    ({"collection": ["literature"]}, replace(EVERYTHING, characteristic=2, distribution=True)),
    ({"collection": ["cycles"], "generators": ["..10"]}, replace(EVERYTHING, distribution=True)),
]


def add_collections(catalog: Database, run: Run) -> None:
    with catalog.writing() as connection:
        this_run = run_id(connection, run)
        for name, (description, families) in COLLECTIONS.items():
            entries = [entry for family in families for entry in read_entries(family)]
            added = add_entries(connection, entries, this_run)
            add_to_collection(connection, name, (each.id for each in added), description)
        for name, text, remark, source in LITERATURE:
            (ideal,) = add_entries(connection, [replace(read_ideal(text), name=name)], this_run)
            add_to_collection(connection, "literature", [ideal.id], "Named examples, with sources")
            add_note(connection, ideal.id, Note(NOTES_WRITTEN, "morsedb", remark, source))


def compute(catalog: Database, run: Run) -> None:
    for filters, request in STAGES:
        with catalog.reading() as connection:
            chosen = queries.lattice_ids(connection, Query(connection, filters))
            missing = open_lattices(connection, chosen, request)
        with progress("computing", len(missing)) as advance:
            computation = Computation(catalog, request, run, advance)
            computation.on_workers(missing, partial(local_workers, available_cores()))


def main() -> None:
    run = Run.start(CENSUS_COMMAND)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "census.db"
        with open_catalog(path, empty=True) as catalog:
            add_collections(catalog, run)
            compute(catalog, run)
            catalog.driver.execute("VACUUM")
        packed = lzma.compress(path.read_bytes(), preset=9 | lzma.PRESET_EXTREME)
    for earlier in Path(__file__).parent.glob(f"*{SUFFIX}"):
        earlier.unlink()
    edition = Path(__file__).with_name(f"census-{run.started_at[:10]}{SUFFIX}")
    edition.write_bytes(packed)
    print(f"wrote {edition.name}, {len(packed) / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
