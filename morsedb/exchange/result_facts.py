"""The results about lattices as facts, each in the words of one ideal.

Every import passes over a million rows this way, so each table is read in one query, not through
`loading`. Edges and critical cells are left out: they follow from the order.
"""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, TypeAlias

from sqlalchemy import Connection

from morsedb.algebra.bits import inverse
from morsedb.algebra.isomorphism import Permutation
from morsedb.morse.kinds import KINDS

Fact: TypeAlias = dict[str, Any]
Runs: TypeAlias = dict[int, list[str]]
_Found: TypeAlias = Iterator[tuple["Spelling", Fact, int]]


@dataclass(frozen=True)
class Spelling:
    """An ideal's generators, and the atom of each."""

    label: str
    generators: list[str]
    atoms: Permutation

    @cached_property
    def place_of(self) -> Permutation:
        return inverse(self.atoms)

    def monomials(self, atoms: Sequence[int]) -> list[str]:
        return [self.generators[self.place_of[atom]] for atom in atoms]

    def order(self, stored: str) -> list[str]:
        return self.monomials(_numbers(stored))

    def cell(self, stored: str) -> list[str]:
        return [self.generators[place] for place in _places(stored, self.place_of)]


_numbers = lru_cache(maxsize=4096)(json.loads)


@lru_cache(maxsize=4096)
def _places(stored: str, place_of: Permutation) -> list[int]:
    return sorted(place_of[atom] for atom in _numbers(stored))


def results(connection: Connection, spellings: dict[int, Spelling], runs: Runs) -> Iterator[Fact]:
    """The facts about the lattices with these ids, one kind after another."""
    reader = _Reader(connection, spellings)
    kinds = {
        "betti": reader.betti_numbers,
        "verdict": reader.verdicts,
        "orders": reader.diagrams,
        "matching": reader.matchings,
        "distribution": reader.distributions,
        "attempt": reader.attempts,
    }
    for kind, found in kinds.items():
        for spelling, fields, run_id in found():
            yield {"fact": kind, "ideal": spelling.label, **fields, "run": runs[run_id]}


@dataclass(frozen=True)
class _Reader:
    connection: Connection
    spellings: dict[int, Spelling]

    def _rows(self, query: str) -> Iterator[tuple[Any, ...]]:
        """The rows of a query, with the spelling in place of the lattice's id that opens each."""
        for lattice_id, *rest in self.connection.connection.cursor().execute(query):
            if spelling := self.spellings.get(lattice_id):
                yield spelling, *rest

    def betti_numbers(self) -> _Found:
        query = """SELECT id, betti_run_id,
                json_group_array(json_array(lcm, degree, torsion, copies))
            FROM betti_number JOIN lattice ON id = lattice_id GROUP BY lattice_id"""
        for spelling, run_id, summands in self._rows(query):
            rows = json.loads(summands)
            for row in rows:
                row[0] = _places(row[0], spelling.place_of)
            yield spelling, {"homology": sorted(rows)}, run_id

    def verdicts(self) -> _Found:
        lcm_orders = defaultdict(list)
        query = "SELECT lattice_id, id, atoms FROM lcm_order JOIN verdict ON id = verdict_id"
        for spelling, verdict_id, atoms in self._rows(query):
            lcm_orders[verdict_id].append(spelling.order(atoms))
        query = """SELECT v.lattice_id, v.id, property, characteristic, holds, atoms, failing,
                run_id
            FROM verdict v LEFT JOIN total_order o ON o.id = witness_id ORDER BY 1, 3, 4"""
        for spelling, verdict_id, name, p, holds, witness, failing, run_id in self._rows(query):
            fields = {"property": name, "characteristic": p, "holds": bool(holds)}
            if witness:
                fields["witness"] = spelling.order(witness)
            if verdict_id in lcm_orders:
                fields["lcm_orders"] = sorted(lcm_orders[verdict_id])
            if failing:
                fields["failing"] = spelling.cell(failing)
            yield spelling, fields, run_id

    def diagrams(self) -> _Found:
        """Each as a table: for each node and each generator, the next node."""
        query = """SELECT lattice_id, property, characteristic, orders, root, run_id,
                (SELECT json_array(json_group_array(node), json_group_array(atom),
                    json_group_array(target)) FROM arc WHERE diagram_id = id)
            FROM diagram ORDER BY 1, 2, 3"""
        for spelling, name, p, count, root, run_id, arcs in self._rows(query):
            place_of = spelling.place_of
            table = [[node] * len(place_of) for node in range(root + 1)]
            for node, atom, target in zip(*json.loads(arcs), strict=True):
                table[node][place_of[atom]] = target
            fields = {"property": name, "characteristic": p, "count": int(count), "diagram": table}
            yield spelling, fields, run_id

    def matchings(self) -> _Found:
        query = """SELECT a.lattice_id, kind, a.atoms, b.atoms, keeps_every_edge, run_id,
                (SELECT group_concat(rank, ' ') FROM
                    (SELECT rank FROM rank WHERE matching_id = m.id ORDER BY degree))
            FROM matching m JOIN total_order a ON a.id = order_id
            JOIN total_order b ON b.id = second_order_id"""
        found = []
        for spelling, kind, first, second, keeps, run_id, ranks in self._rows(query):
            fields = {
                "kind": kind,
                "orders": [spelling.order(each) for each in (first, second)[: KINDS[kind].orders]],
                "ranks": list(map(int, ranks.split())),
                "keeps_every_edge": bool(keeps),
            }
            found.append((spelling, fields, run_id))
        yield from sorted(found, key=lambda each: (each[1]["kind"], each[1]["orders"]))

    def distributions(self) -> _Found:
        query = """SELECT s.lattice_id, min(run_id),
                json_group_array(json_array(ranks, orders, atoms))
            FROM rank_share s JOIN total_order o ON o.id = example_id GROUP BY s.lattice_id"""
        for spelling, run_id, rows in self._rows(query):
            shares = (
                [_numbers(ranks), int(count), spelling.order(example)]
                for ranks, count, example in json.loads(rows)
            )
            yield spelling, {"shares": sorted(shares)}, run_id

    def attempts(self) -> _Found:
        columns = "goal", "characteristic", "seconds", "gigabytes", "cause"
        query = f"SELECT lattice_id, {', '.join(columns)}, run_id FROM attempt ORDER BY 2, 3, 4, 5"
        for spelling, *values, run_id in self._rows(query):
            yield spelling, dict(zip(columns, values, strict=True)), run_id
