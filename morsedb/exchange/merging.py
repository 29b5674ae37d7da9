"""Merge incoming facts into a catalog. Rows are added; none that was there is replaced."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from sqlalchemy import Connection, func, select, update

from morsedb.algebra.betti import Betti
from morsedb.algebra.bits import inverse
from morsedb.budget import Budget
from morsedb.causes import Attempt
from morsedb.exchange.claims import contradictions, question_of
from morsedb.exchange.dossiers import Delivery, Dossier, Placed
from morsedb.exchange.facts import facts
from morsedb.exchange.rechecking import Recheck, RefutedError
from morsedb.exchange.seating import Seat, follow_isomorphism, seats_of
from morsedb.formats.reading import Reading
from morsedb.formats.reading.source import quoted
from morsedb.morse.listing import Listing
from morsedb.morse.question import Memo
from morsedb.store import history
from morsedb.store import models as m
from morsedb.store.adding import add_ideals
from morsedb.store.database import Database
from morsedb.store.entries import add_entries
from morsedb.store.findings import Decision, Distribution, Finding, GoodOrders, relabelled
from morsedb.store.records import add_note, add_to_collection
from morsedb.store.runs import Run, run_id
from morsedb.store.saving import LatticeWriter, add_rows

RESULT_NOUNS: dict[type, str] = {
    Betti: "Betti table",
    Decision: "verdict",
    GoodOrders: "order count",
    Listing: "matching",
    Distribution: "rank distribution",
    Attempt: "unfinished attempt",
}
NOUNS = ("ideal", "name", "tag", "note", "membership", *RESULT_NOUNS.values())
NAMES = select(m.NameRow.name, m.IdealRow.label).join_from(m.NameRow, m.IdealRow)
DESCRIPTIONS = select(m.CollectionRow.name, m.CollectionRow.description)


def catalog_facts(database: Database) -> list[Placed]:
    with database.reading() as connection:
        found = facts(connection)
    return [(f"{fact['fact']} {fact.get('ideal', '')}".strip(), fact) for fact in found]


def delivery_for(database: Database, incoming: Iterable[Placed]) -> Delivery:
    with database.reading() as connection:
        own = facts(connection)
    return Delivery(incoming, own)


@dataclass
class Merge:
    """First `recheck`, which may be slow and holds no lock, then `store`.

    Neither takes any result about an ideal that has a contradiction; the caller says whether the
    rest is committed.
    """

    delivery: Delivery
    added: Counter[str] = field(default_factory=Counter)
    trusted: Counter[str] = field(default_factory=Counter)
    """Of those added, the results that were not recomputed in full."""
    contradictions: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    _unconfirmed: set[tuple[str, object]] = field(default_factory=set)

    def recheck(self, seconds: float, gigabytes: float, advance: Callable[[int], None]) -> None:
        memo = Memo()
        for dossier in self.delivery.dossiers.values():
            check, checked = Recheck(dossier, Budget(seconds, gigabytes), memo), []
            try:
                for finding, run in sorted(dossier.findings, key=lambda each: _urgency(each[0])):
                    rebuilt, is_confirmed = check(finding)
                    checked.append((rebuilt, run))
                    if not is_confirmed:
                        self._unconfirmed.add((dossier.label, question_of(finding)))
            except RefutedError as error:
                self.contradictions.append(f"{dossier}: {error} when recomputed")
                checked = []
            dossier.findings = checked
            advance(1)

    def store(self, connection: Connection) -> None:
        dossiers = list(self.delivery.dossiers.values())
        ideals = [each for each in dossiers if each.run]
        last_lattice = connection.scalar(select(func.max(m.LatticeRow.id))) or 0
        ids, new = self._add_ideals(connection, ideals)
        seats = seats_of(connection, dossiers)
        for dossier in new:
            follow_isomorphism(connection, dossier, ids[dossier.label], seats)
        self._add_origins(connection, ideals)
        self._add_names(connection, ideals, ids)
        self._add_collections(connection, ideals, ids)
        tags = ({"ideal_id": ids[each.label], "tag": tag} for each in ideals for tag in each.tags)
        self.added["tag"] = add_rows(connection, m.TagRow, tags)
        notes = ((ids[each.label], note) for each in ideals for note in each.notes)
        self.added["note"] = sum(add_note(connection, *each) for each in notes)
        written = set()
        for dossier in (each for each in dossiers if each.findings):
            lattice_id = seats[dossier.label].lattice_id
            is_blank = lattice_id > last_lattice and lattice_id not in written
            stored = [] if is_blank else [f for f, _ in history.findings(connection, lattice_id)]
            self._add_findings(connection, dossier, seats[dossier.label], stored)
            written.add(lattice_id)

    def _add_ideals(
        self, connection: Connection, dossiers: Sequence[Dossier]
    ) -> tuple[dict[str, int], list[Dossier]]:
        """The id of each label, and the dossiers of the ideals that are new."""
        ids = dict(connection.execute(select(m.IdealRow.label, m.IdealRow.id)).all())
        new = [each for each in dossiers if each.label not in ids]
        by_run = defaultdict(list)
        for dossier in new:
            if dossier.run:
                by_run[dossier.run].append(dossier.ideal)
        for run, ideals in sorted(by_run.items(), key=lambda each: each[0]):
            ids |= {a.label: a.id for a in add_ideals(connection, ideals, run_id(connection, run))}
        self.added["ideal"] = len(new)
        return ids, new

    def _add_origins(self, connection: Connection, dossiers: Sequence[Dossier]) -> None:
        """Whether a census is whole is counted again; the sender says only which run listed it."""
        entries = [
            Reading(each.ideal, origin=origin) for each in dossiers for origin in each.origins
        ]
        if not entries:
            return
        this_run = run_id(connection, Run.start("import"))
        add_entries(connection, entries, this_run)
        for row in connection.execute(select(m.EnumerationRow).filter_by(run_id=this_run)).all():
            if run := self.delivery.enumerations.get((row.family, row.size)):
                recorded = update(m.EnumerationRow).filter_by(family=row.family, size=row.size)
                connection.execute(recorded.values(run_id=run_id(connection, run)))

    def _add_names(
        self, connection: Connection, dossiers: Sequence[Dossier], ids: dict[str, int]
    ) -> None:
        owners = defaultdict(set)
        for name, label in connection.execute(NAMES):
            owners[name].add(label)
        rows = []
        for label, name in ((each.label, name) for each in dossiers for name in each.names):
            if owners[name] and label not in owners[name]:
                self.notices.append(
                    f"the name {quoted(name)} now stands for both {min(owners[name])} and {label}"
                )
            owners[name].add(label)
            rows.append({"ideal_id": ids[label], "name": name})
        self.added["name"] = add_rows(connection, m.NameRow, rows)

    def _add_collections(
        self, connection: Connection, dossiers: Sequence[Dossier], ids: dict[str, int]
    ) -> None:
        count = select(func.count()).select_from(m.MembershipRow)
        before = connection.scalars(count).one()
        descriptions = self.delivery.descriptions
        members: dict[str, list[int]] = {name: [] for name in descriptions}
        for dossier in dossiers:
            for name in dossier.collections:
                members.setdefault(name, []).append(ids[dossier.label])
        own = dict(connection.execute(DESCRIPTIONS).all())
        for name, ideal_ids in members.items():
            add_to_collection(connection, name, ideal_ids)
            if (theirs := descriptions.get(name)) and not own.get(name):
                describe(connection, name, theirs)
            elif theirs and theirs != own[name]:
                self.notices.append(
                    f"the collection {quoted(name)} keeps its description; the other is: {theirs}"
                )
        self.added["membership"] = connection.scalars(count).one() - before

    def _add_findings(
        self, connection: Connection, dossier: Dossier, seat: Seat, stored: Sequence[Finding]
    ) -> None:
        incoming = [relabelled(finding, seat.atoms) for finding, _ in dossier.findings]
        atoms = dossier.ideal.reordered(inverse(seat.atoms)).generator_texts
        if found := dict.fromkeys(contradictions(stored, incoming, atoms)):
            self.contradictions += [f"{dossier}: {each}" for each in found]
            return
        answered = set(map(question_of, stored))
        writers: dict[Run, LatticeWriter] = {}
        for finding, (original, run) in zip(incoming, dossier.findings, strict=True):
            if question_of(finding) in answered:
                continue
            answered.add(question_of(finding))
            if run not in writers:
                writers[run] = LatticeWriter(connection, seat.lattice_id, run_id(connection, run))
            writers[run].save(finding)
            noun = RESULT_NOUNS[type(finding)]
            self.added[noun] += 1
            self.trusted[noun] += (dossier.label, question_of(original)) in self._unconfirmed


def describe(connection: Connection, collection: str, description: str) -> None:
    row = update(m.CollectionRow).filter_by(name=collection)
    connection.execute(row.values(description=description))


def _urgency(finding: Finding) -> int:
    """Matchings and witnesses come first, so that no search can use up their time."""
    has_witness = isinstance(finding, Decision) and finding.verdict.witness
    return 0 if isinstance(finding, Listing) else 1 if has_witness else 2
