"""Merge a later edition of the shipped collections, giving way to whatever the user wrote."""

import logging

from sqlalchemy import Connection

from morsedb.budget import DEFAULT_GIGABYTES, DEFAULT_SECONDS
from morsedb.exchange.dossiers import Delivery
from morsedb.exchange.merging import (
    DESCRIPTIONS,
    NAMES,
    Merge,
    catalog_facts,
    delivery_for,
    describe,
)
from morsedb.exchange.result_facts import Fact
from morsedb.formats.reading.source import quoted
from morsedb.store.database import Database
from morsedb.store.models import EditionRow
from morsedb.store.saving import add_rows

log = logging.getLogger("morsedb")


def merge_edition(database: Database, edition: Database, name: str) -> None:
    """An ideal with a contradiction keeps the results that it had."""
    incoming = catalog_facts(edition)
    with database.reading() as connection:
        _avoid_users_collections(connection, [fact for _, fact in incoming])
    merge = Merge(delivery_for(database, incoming))
    merge.recheck(DEFAULT_SECONDS, DEFAULT_GIGABYTES, lambda finished: None)
    with database.writing() as connection:
        _avoid_users_names(connection, merge.delivery)
        for collection, description in merge.delivery.descriptions.items():
            if description:
                describe(connection, collection, description)
        merge.store(connection)
        add_rows(connection, EditionRow, [{"name": name}])
    for each in merge.contradictions:
        log.warning("shipped results left out for %s; run 'morsedb verify --deep'", each)


def _avoid_users_collections(connection: Connection, incoming: list[Fact]) -> None:
    """Only shipped collections have a description, so one without is the user's."""
    own = {name for name, description in connection.execute(DESCRIPTIONS) if not description}
    taken = own & {f["name"] for f in incoming if f["fact"] == "collection" and f["description"]}
    for fact in incoming:
        key = "name" if fact["fact"] == "collection" else "collection"
        if fact.get(key) in taken:
            fact[key] += "-shipped"
    for name in sorted(taken):
        log.warning("you have a collection %s, so the shipped one is %s-shipped", name, name)


def _avoid_users_names(connection: Connection, delivery: Delivery) -> None:
    owners = dict(connection.execute(NAMES).all())
    for dossier in delivery.dossiers.values():
        for name in owners.keys() & dossier.names:
            dossier.names = [each for each in dossier.names if each != name]
            log.warning(
                "%s stays your name for %s, not for %s", quoted(name), owners[name], dossier
            )
