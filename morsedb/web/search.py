"""The search page and its downloads, with the filters of ``find``."""

import json
from typing import Any

from sqlalchemy import Connection, select

from morsedb.errors import InputError
from morsedb.formats.writing.tables import csv_lines
from morsedb.store import models as m
from morsedb.store import queries
from morsedb.store.coverage import completeness
from morsedb.store.filters import FILTERS, Query
from morsedb.web.address import Address, Paging
from morsedb.web.site import Download, Page, Site

_ROWS = 50
_PARAMETERS = (*(each.name for each in FILTERS), "char")


def search_page(site: Site, address: Address) -> Page:
    with site.catalog.reading() as connection:
        names = select(m.CollectionRow.name).order_by(m.CollectionRow.name)
        form = {"filters": FILTERS, "collections": list(connection.scalars(names))}
        try:
            return Page("search.html", form | _results(connection, address))
        except InputError as error:
            return Page("search.html", form | {"error": str(error)}, 400)


def _results(connection: Connection, address: Address) -> dict[str, Any]:
    address.check_names((*_PARAMETERS, "page"))
    search = Query(connection, address.values, address.characteristic)
    tally = queries.tally(connection, search)
    paging = Paging.of(address, tally.passing, _ROWS)
    return {
        "tally": tally,
        "paging": paging,
        "complete": list(completeness(connection, search)),
        "matches": queries.matches(connection, search, _ROWS, paging.places.start),
    }


def search_download(site: Site, address: Address) -> Download:
    """Every match, as ``find`` prints it."""
    address.check_names(_PARAMETERS)
    with site.catalog.reading() as connection:
        search = Query(connection, address.values, address.characteristic)
        found = queries.matches(connection, search)
    if address.path.endswith(".csv"):
        return Download.csv("ideals", csv_lines(queries.MATCH_COLUMNS, (e.row() for e in found)))
    return Download("ideals.json", "application/json", json.dumps([e.record() for e in found]))
