"""From what a reader typed to a stored ideal: the same one, or one with the same lcm lattice."""

from dataclasses import dataclass

from sqlalchemy import Connection, exists, select

from morsedb.algebra.bits import Order, reorder
from morsedb.formats.reading import Reading, read_ideal
from morsedb.store import lookup, naming
from morsedb.store import models as m
from morsedb.store.labels import label_of
from morsedb.store.lookup import StoredIdeal


@dataclass(frozen=True)
class Typed:
    text: str
    variables: str | None
    entry: Reading

    @classmethod
    def read(cls, connection: Connection, text: str, variables: str | None) -> "Typed":
        entry = naming.named(connection, text) or read_ideal(text, variables)
        return cls(text.strip(), variables, entry)

    @property
    def label(self) -> str:
        return label_of(self.entry.ideal)

    def nearest(self, connection: Connection) -> StoredIdeal | None:
        """The ideal itself if it is stored, and otherwise the plainest with its lattice."""
        if itself := lookup.by_label(connection, self.label):
            return itself
        found = lookup.by_lattice(connection, self.entry.ideal)
        labels = with_lattice(connection, found[0], 1) if found else []
        return lookup.by_label(connection, labels[0]) if labels else None

    def image_in(self, connection: Connection, stored: StoredIdeal) -> Order | None:
        """The stored generator that each typed one corresponds to; None if the lattices differ."""
        if same := lookup.by_generators(connection, self.entry.ideal):
            lattice_id, atoms = same.lattice_id, same.atoms
        elif found := lookup.by_lattice(connection, self.entry.ideal):
            lattice_id, atoms = found
        else:
            return None
        return reorder(atoms, stored.generator_of) if lattice_id == stored.lattice_id else None


def with_lattice(connection: Connection, lattice_id: int, most: int) -> list[str]:
    """The labels of the ideals with a lattice: named ones first, then those in few variables."""
    ideal = m.IdealRow
    is_named = exists().where(m.NameRow.ideal_id == ideal.id)
    query = select(ideal.label).filter_by(lattice_id=lattice_id).limit(most)
    return list(connection.scalars(query.order_by(~is_named, ideal.variable_count, ideal.id)))
