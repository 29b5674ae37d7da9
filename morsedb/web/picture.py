"""The picture on an ideal's page: the view asked for, or else the first that can be drawn."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import NamedTuple, TypeAlias

from morsedb.api.answers import Monomials
from morsedb.budget import Budget
from morsedb.errors import EXHAUSTION, InputError, cause_of
from morsedb.families.graphs import is_edge_ideal
from morsedb.formats.pictures import svg
from morsedb.formats.pictures.cells import cells_scene, fibre_scene
from morsedb.formats.pictures.graph import graph_scene
from morsedb.formats.pictures.lattice import lattice_scene
from morsedb.formats.pictures.scene import Scene, TooLargeToDrawError
from morsedb.formats.reading.orders import read_monomial
from morsedb.formats.reading.source import quoted
from morsedb.web.address import Address
from morsedb.web.matching import Choice
from morsedb.web.site import Site

_Drawing: TypeAlias = Callable[[Budget], Scene]


class Picture(NamedTuple):
    views: list[str]
    """The views that this ideal has, whether or not they are small enough to draw."""
    view: str
    svg: str | None = None
    refusal: str | None = None
    offers: Sequence[str] = ()
    """With a refusal: the views that can be drawn, and a cell whose lcm can."""
    small_cell: Monomials = ()


def picture_for(site: Site, choice: Choice, address: Address) -> Picture:
    views, lcm = _views(choice, address.characteristic), address.text("lcm")
    asked = address.text("view") or (lcm and "cells")
    if asked and asked not in views:
        raise InputError(f"{quoted(asked)} is not a view of this ideal; use {', '.join(views)}")
    with site.budget() as budget:
        drawn = cache(lambda view: _attempt(views[view], budget))
        offers = (view for view in views if isinstance(drawn(view), Scene))
        view = asked or next(offers, "cells")
        found = _attempt(_fibre(choice, lcm), budget) if lcm and view == "cells" else drawn(view)
        if isinstance(found, Scene):
            return Picture(list(views), view, svg(found))
        return Picture(list(views), view, None, found, list(offers), _small_cell(choice, budget))


def _attempt(drawing: _Drawing, budget: Budget) -> Scene | str:
    """The scene, or why there is none."""
    try:
        return drawing(budget)
    except TooLargeToDrawError as error:
        return f"This picture is too large to read: {error}."
    except InputError as error:
        return f"This cannot be drawn: {error}"
    except EXHAUSTION as error:
        return f"This picture was not finished: {cause_of(error)}."


def _views(choice: Choice, characteristic: int) -> dict[str, _Drawing]:
    ideal = choice.ideal
    views: dict[str, _Drawing] = {"cells": partial(cells_scene, ideal, choice.kind, choice.orders)}
    if is_edge_ideal(ideal):
        views["graph"] = lambda _: graph_scene(ideal, choice.orders[0])
    return views | {"lattice": partial(lattice_scene, ideal, characteristic)}


def _fibre(choice: Choice, lcm: str) -> _Drawing:
    ideal, kind, orders = choice.ideal, choice.kind, choice.orders
    return lambda budget: fibre_scene(ideal, read_monomial(lcm, ideal), kind, orders, budget)


def _small_cell(choice: Choice, budget: Budget) -> Monomials:
    generators = choice.ideal.generator_texts
    for size in (4, 3, 2):
        if isinstance(_attempt(_fibre(choice, choice.lcm(generators[:size])), budget), Scene):
            return generators[:size]
    return generators[:1]
