"""The home page: the box that finds an ideal, the collections, and questions to start from."""

from typing import Any

from morsedb.errors import InputError
from morsedb.web.address import Address
from morsedb.web.finding import Typed
from morsedb.web.matching import order_text
from morsedb.web.site import Page, Redirect, Reply, Site


def home_page(site: Site, address: Address) -> Reply:
    address.check_names(("q", "vars"))
    text, variables = address.text("q"), address.text("vars")

    def page(status: int, **outcome: Any) -> Page:
        *collections, whole = site.coverage()
        context = {"collections": collections, "whole": whole, "q": text, "vars": variables}
        return Page("home.html", context | outcome, status)

    if text is None:
        return page(200)
    try:
        with site.catalog.reading() as connection:
            typed = Typed.read(connection, text, variables)
            stored = typed.nearest(connection)
            image = typed.image_in(connection, stored) if stored else None
    except InputError as error:
        return page(400, error=str(error))
    if stored is None or image is None:
        return page(200, missing=typed)
    # As on the command line, the order is that in which the generators were typed.
    order = None if list(image) == sorted(image) else order_text(stored.ideal, image)
    needs_explaining = stored.label != typed.label or typed.entry.notices
    kept = address.values if needs_explaining else {}
    return Redirect(Address(f"/ideal/{stored.label}", kept).link(order=order))
