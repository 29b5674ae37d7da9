"""The picture on an ideal's page: the view asked for, or else the first that can be drawn."""

from collections.abc import Callable
from typing import NamedTuple

from morsedb.budget import Budget
from morsedb.errors import EXHAUSTION, InputError, cause_of
from morsedb.formats.orders import read_monomial
from morsedb.formats.pictures import svg
from morsedb.formats.pictures.cells import cells_scene, fibre_scene
from morsedb.formats.pictures.graph import graph_scene
from morsedb.formats.pictures.lattice import lattice_scene
from morsedb.formats.pictures.scene import Scene, TooLargeToDrawError
from morsedb.formats.source import quoted
from morsedb.web.address import Address
from morsedb.web.matching import Choice
from morsedb.web.site import Site


class Picture(NamedTuple):
    views: list[str]
    """The views that this ideal has, whether or not they are small enough to draw."""
    view: str
    svg: str | None = None
    refusal: str | None = None


def picture_for(site: Site, choice: Choice, address: Address) -> Picture:
    views = _views(choice, address.text("lcm"), address.characteristic)
    asked = address.text("view") or (address.text("lcm") and "cells")
    if asked and asked not in views:
        raise InputError(f"{quoted(asked)} is not a view of this ideal; use {', '.join(views)}")
    tried = [asked] if asked else list(views)
    refusals = []
    with site.budget() as budget:
        for view in tried:
            try:
                return Picture(list(views), view, svg(views[view](budget)))
            except TooLargeToDrawError as error:
                refusals.append(f"This picture is too large to read: {error}.")
            except InputError as error:
                refusals.append(f"This cannot be drawn: {error}")
            except EXHAUSTION as error:
                refusals.append(f"This picture was not finished: {cause_of(error)}.")
    return Picture(list(views), tried[0], refusal=refusals[0])


def _views(choice: Choice, lcm: str | None, p: int) -> dict[str, Callable[[Budget], Scene]]:
    ideal, kind, orders = choice.ideal, choice.kind, choice.orders

    def cells(budget: Budget) -> Scene:
        if lcm is None:
            return cells_scene(ideal, kind, orders, budget)
        return fibre_scene(ideal, read_monomial(lcm, ideal), kind, orders, budget)

    views: dict[str, Callable[[Budget], Scene]] = {"cells": cells}
    if ideal.is_squarefree and set(map(sum, ideal.generators)) == {2}:
        views["graph"] = lambda _: graph_scene(ideal, orders[0])
    views["lattice"] = lambda budget: lattice_scene(ideal, p, budget)
    return views
