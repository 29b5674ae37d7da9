"""An ideal's page, at the permanent address that its label gives it."""

from typing import Any

from sqlalchemy import Connection

from morsedb.api.answers import named
from morsedb.errors import InputError
from morsedb.formats.reading.source import quoted
from morsedb.formats.writing.macaulay2 import ideal_script
from morsedb.store import lookup
from morsedb.store.lookup import StoredIdeal
from morsedb.store.profile import Profile, profile
from morsedb.web.address import Address
from morsedb.web.finding import Typed, with_lattice
from morsedb.web.matching import Choice, matching_for
from morsedb.web.orders import good_orders_page, rank_shares
from morsedb.web.picture import picture_for
from morsedb.web.site import Page, Site, error_page

_PARAMETERS = ("char", "kind", "order", "second", "view", "lcm", "orders", "page", "q", "vars")
_MOST_RELATIVES = 12


def ideal_page(site: Site, address: Address) -> Page:
    address.check_names(_PARAMETERS)
    label, p = address.path.removeprefix("/ideal/"), address.characteristic
    with site.catalog.reading() as connection:
        if (stored := lookup.by_label(connection, label)) is None:
            return error_page(f"no ideal in this catalog has the label {quoted(label)}", 404)
        known = profile(connection, stored, p)
        relatives = with_lattice(connection, stored.lattice_id, _MOST_RELATIVES)
        context = {
            "profile": known,
            "retry": _retry_options(known),
            "relatives": [each for each in relatives if each != label],
            "more_relatives": len(relatives) == _MOST_RELATIVES,
            "good": good_orders_page(connection, known, address),
            **_arrival(connection, stored, address),
        }
    # The rest is computed with the catalog closed, so that no writer waits for it.
    context["distribution"] = rank_shares(site, stored)
    try:
        choice = Choice.at(address, stored.ideal)
    except InputError as error:
        context |= {"order_error": str(error), "script": ideal_script(stored.ideal, p, (), label)}
        return Page("ideal.html", context, 400)
    context |= {
        "choice": choice,
        "matching": matching_for(site, choice),
        "picture": picture_for(site, choice, address),
        "script": ideal_script(stored.ideal, p, choice.orders, label),
    }
    return Page("ideal.html", context)


def _retry_options(known: Profile) -> dict[str, str]:
    """Options for ``show`` that exceed every failed attempt; none if nothing is unknown."""
    attempts = [each.attempt for each in known.standings if each.answer.holds is None]
    if known.betti_table is None:
        attempts.append(known.betti_attempt)
    failed = list(filter(None, attempts))
    options = {"budget": max([60, *(10 * each.seconds for each in failed)])} if attempts else {}
    if caps := [each.gigabytes for each in failed if "memory" in each.cause]:
        options["memory"] = 2 * max(caps)
    return {name: f"{value:g}" for name, value in options.items()}


def _arrival(connection: Connection, stored: StoredIdeal, address: Address) -> dict[str, Any]:
    """What was typed to come here. It is matched anew, since an address can be edited."""
    if (text := address.text("q")) is None:
        return {}
    typed = Typed.read(connection, text, address.text("vars"))
    if (image := typed.image_in(connection, stored)) is None:
        raise InputError(f"{quoted(text)} does not have the lcm lattice of {stored.label}")
    return {"typed": typed, "image": named(stored.ideal, image)}
