"""Everything that was learned about a lattice, each finding with the run that made it."""

from collections.abc import Iterator
from typing import NamedTuple, assert_never

from sqlalchemy import Connection, func, select

from morsedb.algebra.betti import Betti
from morsedb.causes import Attempt
from morsedb.formats.writing.words import chain, counted, spaced, verdict_word
from morsedb.morse.listing import Listing
from morsedb.store import loading
from morsedb.store import models as m
from morsedb.store.findings import Decision, Distribution, Finding, GoodOrders, Topic
from morsedb.store.lookup import StoredIdeal
from morsedb.store.records import records
from morsedb.store.runs import Run

_RUNS = select(m.RunRow.started_at, m.RunRow.version, m.RunRow.command)


class Event(NamedTuple):
    """One line of a history. The fields are the columns of ``morsedb history``."""

    time: str
    """In UTC, to the second."""
    version: str | None
    command: str
    event: str


def events(connection: Connection, stored: StoredIdeal | None) -> list[Event]:
    """List what was learned and written about an ideal, or with None each run, oldest first."""
    found = _about(connection, stored) if stored else _of_runs(connection)
    in_order = sorted(found, key=lambda each: each.time)
    return [each._replace(time=f"{each.time[:19]}Z") for each in in_order]


def _of_runs(connection: Connection) -> Iterator[Event]:
    for run, stored in runs(connection):
        if event := ", ".join(counted(count, noun) for noun, count in stored.items()):
            yield Event(*run, f"stored {event}")


def _about(connection: Connection, stored: StoredIdeal) -> Iterator[Event]:
    yield Event(*added_by(connection, stored.id), f"added as {stored.label}")
    for finding, run in findings(connection, stored.lattice_id):
        yield Event(*run, _in_words(finding, stored))
    for note in records(connection, stored.id).notes:
        yield Event(note.written_at, None, "note", f"{note.author}: {note.text}")


def _in_words(finding: Finding, stored: StoredIdeal) -> str:
    match finding:
        case Betti():
            return f"Betti numbers: {spaced(finding.totals(0))}"
        case Decision(topic, verdict):
            return f"{topic}: {verdict_word(verdict.holds)}"
        case GoodOrders(topic, diagram):
            return f"{topic}: {counted(diagram.count, 'order')}"
        case Listing():
            texts = stored.by_atom.generator_texts
            orders = " and ".join(chain(texts[g] for g in order) for order in finding.orders)
            return f"{finding.kind} matching for {orders}: ranks {spaced(finding.ranks)}"
        case Distribution(shares):
            return f"rank distribution: {counted(len(shares), 'vector')}"
        case Attempt(goal, characteristic, seconds, _, cause):
            return f"{Topic(goal, characteristic)}: unknown, {cause} (budget {seconds:g} s)"
    assert_never(finding)


def runs(connection: Connection) -> Iterator[tuple[Run, dict[str, int]]]:
    """Each run, and how many things of each sort it stored."""
    columns = {
        "ideal": m.IdealRow.run_id,
        "Betti table": m.LatticeRow.betti_run_id,
        "verdict": m.VerdictRow.run_id,
        "order count": m.DiagramRow.run_id,
        "rank vector": m.RankShareRow.run_id,
        "matching": m.MatchingRow.run_id,
        "unfinished attempt": m.AttemptRow.run_id,
    }
    counts = {
        noun: dict(connection.execute(select(column, func.count()).group_by(column)).all())
        for noun, column in columns.items()
    }
    for *fields, run_id in connection.execute(_RUNS.add_columns(m.RunRow.id)).all():
        yield Run(*fields), {noun: each[run_id] for noun, each in counts.items() if run_id in each}


def added_by(connection: Connection, ideal_id: int) -> Run:
    return Run(*connection.execute(_RUNS.join(m.IdealRow).where(m.IdealRow.id == ideal_id)).one())


def findings(connection: Connection, lattice_id: int) -> Iterator[tuple[Finding, Run]]:
    """Betti numbers first, since they say which characteristics agree with 0."""
    seen: dict[int, Run] = {}
    for finding, run_id in _findings(connection, lattice_id):
        if run_id not in seen:
            seen[run_id] = Run(*connection.execute(_RUNS.filter_by(id=run_id)).one())
        if finding is not None:
            yield finding, seen[run_id]


def _findings(connection: Connection, lattice_id: int) -> Iterator[tuple[Finding | None, int]]:
    def rows(table: type[m.Base]) -> list[loading.Record]:
        return list(connection.execute(select(table).filter_by(lattice_id=lattice_id)))

    if run_id := connection.scalar(select(m.LatticeRow.betti_run_id).filter_by(id=lattice_id)):
        yield loading.betti(connection, lattice_id), run_id
    for row in rows(m.AttemptRow):
        yield loading.attempt(row), row.run_id
    verdicts = loading.known(connection, [lattice_id])[lattice_id].verdicts
    for row in rows(m.VerdictRow):
        topic = Topic(row.property, row.characteristic)
        yield Decision(topic, verdicts[topic]), row.run_id
    for row in rows(m.DiagramRow):
        topic = Topic(row.property, row.characteristic)
        diagram = loading.diagram(connection, lattice_id, topic)
        yield (GoodOrders(topic, diagram) if diagram else None), row.run_id
    for row in loading.matching_rows(connection, lattice_id):
        yield loading.listing(connection, row), row.run_id
    for row in rows(m.RankShareRow)[:1]:
        yield loading.distribution(connection, lattice_id), row.run_id
