"""Where incoming ideals lie in the catalog's lattices."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, select, update

from morsedb.algebra.bits import reorder
from morsedb.algebra.isomorphism import Permutation
from morsedb.algebra.lattice import Lattice
from morsedb.exchange.dossiers import Dossier
from morsedb.store import models as m
from morsedb.store.adding import check_same, chunks, place_lattices
from morsedb.store.labels import normal_form

_GENERATORS = select(
    m.IdealRow.label, m.IdealRow.lattice_id, m.GeneratorRow.monomial, m.GeneratorRow.atom
).join_from(m.IdealRow, m.GeneratorRow)
_OF_IDEAL = update(m.GeneratorRow).filter_by(ideal_id=bindparam("ideal"))
_SET_ASIDE = _OF_IDEAL.values(atom=-1 - m.GeneratorRow.atom)
_SET_ATOM = _OF_IDEAL.filter_by(position=bindparam("place")).values(atom=bindparam("image"))


class Seat(NamedTuple):
    lattice_id: int
    atoms: Permutation
    """The atom of each generator, in the sender's order."""


def seats_of(connection: Connection, dossiers: Sequence[Dossier]) -> dict[str, Seat]:
    """The seat of each label. The ideals are stored already; a lattice without one may be new."""
    seats = {}
    for chunk in chunks(dossiers):
        stored = defaultdict(list)
        labels = [each.label for each in chunk]
        for row in connection.execute(_GENERATORS.where(m.IdealRow.label.in_(labels))):
            stored[row.label].append(row)
        for dossier in chunk:
            label, ideal = dossier.label, dossier.ideal
            if rows := stored[label]:
                check_same(label, ideal, ", ".join(row.monomial for row in rows))
                atom = {normal_form([row.monomial]): row.atom for row in rows}
                atoms = tuple(atom[normal_form([text])] for text in ideal.generator_texts)
                seats[label] = Seat(rows[0].lattice_id, atoms)
            else:
                seats[label] = Seat(*place_lattices(connection, [Lattice.of(ideal)])[0])
    return seats


def follow_isomorphism(
    connection: Connection, dossier: Dossier, ideal_id: int, seats: dict[str, Seat]
) -> None:
    """Seat a new ideal as its sender did. Any other symmetry would change the orders it shows."""
    if dossier.isomorphism is None:
        return
    label, image = dossier.isomorphism
    seat = Seat(seats[label].lattice_id, reorder(image, seats[label].atoms))
    if seat != seats[dossier.label]:
        seats[dossier.label] = seat
        # Atoms are part of the key, so two generators may not share one even for a moment.
        connection.execute(_SET_ASIDE, {"ideal": ideal_id})
        rows = [{"ideal": ideal_id, "place": g, "image": atom} for g, atom in enumerate(seat.atoms)]
        connection.execute(_SET_ATOM, rows)
