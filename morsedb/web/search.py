"""The search page and its downloads, with the filters of ``find``."""

import json
from contextlib import suppress
from typing import Any

from morsedb.api.finding import FILTERS, Found
from morsedb.api.gallery import gallery
from morsedb.errors import InputError
from morsedb.web.address import Address, Paging
from morsedb.web.site import Download, Page, Site

_ROWS = 50
_PARAMETERS = (*(each.name for each in FILTERS), "char")


def search_page(site: Site, address: Address) -> Page:
    form = {"filters": FILTERS, "collections": site.catalog.collections()}
    try:
        return Page("search.html", form | _results(site, address))
    except InputError as error:
        return Page("search.html", form | {"error": str(error)}, 400)


def _results(site: Site, address: Address) -> dict[str, Any]:
    address.check_names((*_PARAMETERS, "page"))
    offset = min((address.number("page", 1) - 1) * _ROWS, 2**62)
    found = _find(site, address, limit=_ROWS, offset=offset)
    paging = Paging.of(address, found.total, _ROWS)
    if paging.places.start != offset:
        found = _find(site, address, limit=_ROWS, offset=paging.places.start)
    return {"found": found, "paging": paging, "gallery": _gallery(found, address)}


def _gallery(found: Found, address: Address) -> str | None:
    """Obstructions are few, and are best seen."""
    graphs = [each for each in found.summaries if each.graph6]
    if "obstruction" in address.values and graphs and len(found) == found.total:
        with suppress(InputError):
            return gallery(graphs).svg()
    return None


def search_download(site: Site, address: Address) -> Download:
    """Give every ideal that passes, as ``find`` prints it or ``gallery`` draws it."""
    address.check_names(_PARAMETERS)
    found = _find(site, address)
    if address.path.endswith(".csv"):
        return Download.csv("ideals", found.csv_lines())
    if address.path.endswith(".svg"):
        return Download("graphs.svg", "image/svg+xml", found.gallery().svg())
    if address.path.endswith(".tex"):
        return Download("graphs.tex", "application/x-tex", found.gallery().tikz())
    return Download("ideals.json", "application/json", json.dumps(found.records()))


def _find(site: Site, address: Address, **page: Any) -> Found:
    filters: dict[str, Any] = {each.name: address.values.get(each.name, ()) for each in FILTERS}
    return site.catalog.find(characteristic=address.characteristic, **page | filters)
