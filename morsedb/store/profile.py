"""Everything that is stored about one ideal, in its own monomials, for any front end."""

import json
from dataclasses import dataclass

from sqlalchemy import Connection, select

from morsedb.algebra.betti_table import BettiTable
from morsedb.api.answers import Answer, answer
from morsedb.causes import Attempt
from morsedb.morse.properties import PROPERTIES
from morsedb.morse.property import OrderProperty, Property
from morsedb.morse.search.diagram import OrderDiagram
from morsedb.store import loading
from morsedb.store import models as m
from morsedb.store.findings import BETTI_NUMBERS, Known, counting
from morsedb.store.lookup import StoredIdeal
from morsedb.store.records import Records, records


@dataclass(frozen=True)
class Standing:
    """How an ideal stands with one property."""

    property: Property
    answer: Answer
    orders: int | None
    reason: str | None
    """Why the answer is no."""
    attempt: Attempt | None
    """The largest budget that failed to find what is still unknown."""


@dataclass(frozen=True)
class Profile:
    stored: StoredIdeal
    characteristic: int
    betti_table: BettiTable | None
    betti_attempt: Attempt | None
    torsion_primes: list[int]
    """The characteristics in which the Betti numbers differ from those in characteristic 0."""
    standings: list[Standing]
    records: Records


def profile(connection: Connection, stored: StoredIdeal, characteristic: int = 0) -> Profile:
    known = loading.known(connection, [stored.lattice_id])[stored.lattice_id]
    query = select(m.BettiTableRow.characteristic, m.BettiTableRow.graded)
    tables = dict(connection.execute(query.filter_by(ideal_id=stored.id)).all())
    graded = tables.get(characteristic, tables.get(0))
    return Profile(
        stored=stored,
        characteristic=characteristic,
        betti_table=BettiTable({(i, j): n for i, j, n in json.loads(graded)}) if graded else None,
        betti_attempt=known.largest_attempt(BETTI_NUMBERS),
        torsion_primes=sorted(filter(None, tables)),
        standings=[_standing(stored, known, each, characteristic) for each in PROPERTIES.values()],
        records=records(connection, stored.id),
    )


def _standing(stored: StoredIdeal, known: Known, property: Property, p: int) -> Standing:
    verdict = known.verdict(property, p)
    found = answer(stored.ideal, verdict and verdict.relabel(stored.generator_of))
    is_counted = isinstance(property, OrderProperty)
    orders = known.count(property, p) if is_counted else None
    reason = attempt = None
    if verdict is None:
        attempt = known.largest_attempt(known.topic(property, p))
    elif not verdict.holds:
        reason = property.direct_reason
        if found.failing_sub_ideal:
            reason = f"fails already on {', '.join(found.failing_sub_ideal)}"
        reason += f" ({property.caveat})" if property.caveat else ""
    elif is_counted and orders is None:
        attempt = known.largest_attempt(counting(known.topic(property, p)))
    return Standing(property, found, orders, reason, attempt)


def good_orders(
    connection: Connection, stored: StoredIdeal, property: OrderProperty, characteristic: int
) -> OrderDiagram | None:
    """The orders with a property, on the ideal's own generators; None if they are not known."""
    known = loading.known(connection, [stored.lattice_id])[stored.lattice_id]
    if known.count(property, characteristic) == 0:
        return OrderDiagram(len(stored.ideal), ())
    diagram = loading.diagram(connection, stored.lattice_id, known.topic(property, characteristic))
    return diagram and diagram.relabel(stored.generator_of)
