"""``history``: what was learned, when, and by which version."""

from collections.abc import Iterator
from typing import Annotated, assert_never

from sqlalchemy import Connection
from typer import Argument

from morsedb.algebra.betti import Betti
from morsedb.api.answers import named
from morsedb.causes import Attempt
from morsedb.cli import options as o
from morsedb.cli.desk import already_stored, catalog_at, entry_for
from morsedb.cli.output import Format, print_rows
from morsedb.formats.writing.words import chain, counted, spaced, verdict_word
from morsedb.morse.listing import Listing
from morsedb.store import history
from morsedb.store.findings import Decision, Distribution, Finding, GoodOrders, Topic
from morsedb.store.lookup import StoredIdeal
from morsedb.store.records import records


def history_command(
    ideal: Annotated[
        str | None, Argument(metavar="[IDEAL]", help="Without one, each run is listed.")
    ] = None,
    variables: o.Vars = None,
    format: o.FormatOption = Format.TABLE,
    db: o.Db = None,
) -> None:
    """List what was learned about an ideal, when (in UTC), and by which version."""
    entry = None if ideal is None else entry_for(ideal, db, variables)
    with catalog_at(db) as catalog:
        stored = entry and already_stored(catalog, entry)
        with catalog.reading() as connection:
            events = _events(connection, stored) if stored else _runs(connection)
            rows = sorted(events, key=lambda event: event[0])
    columns = ["time", "version", "command", "event"]
    print_rows(format, columns, ((f"{time[:19]}Z", *rest) for time, *rest in rows))


def _runs(connection: Connection) -> Iterator[tuple[str, str | None, str, str]]:
    for run, stored in history.runs(connection):
        if event := ", ".join(counted(count, noun) for noun, count in stored.items()):
            yield *run, f"stored {event}"


def _events(
    connection: Connection, stored: StoredIdeal
) -> Iterator[tuple[str, str | None, str, str]]:
    yield *history.added_by(connection, stored.id), f"added as {stored.label}"
    for finding, run in history.findings(connection, stored.lattice_id):
        yield *run, _in_words(finding, stored)
    for note in records(connection, stored.id).notes:
        yield note.written_at, None, "note", f"{note.author}: {note.text}"


def _in_words(finding: Finding, stored: StoredIdeal) -> str:
    match finding:
        case Betti():
            return f"Betti numbers: {spaced(finding.totals(0))}"
        case Decision(topic, verdict):
            return f"{topic}: {verdict_word(verdict.holds)}"
        case GoodOrders(topic, diagram):
            return f"{topic}: {counted(diagram.count, 'order')}"
        case Listing():
            orders = " and ".join(chain(named(stored.by_atom, order)) for order in finding.orders)
            return f"{finding.kind} matching for {orders}: ranks {spaced(finding.ranks)}"
        case Distribution(shares):
            return f"rank distribution: {counted(len(shares), 'vector')}"
        case Attempt(goal, characteristic, seconds, _, cause):
            return f"{Topic(goal, characteristic)}: unknown, {cause} (budget {seconds:g} s)"
    assert_never(finding)
