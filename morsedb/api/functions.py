"""The public functions. They compute in memory, and neither read nor write a catalog.

An ideal is an `Ideal` or any text that the command line accepts. A cell or an order is such a
text, or a list of monomials. ``seconds`` bounds the time; past it `OutOfBudgetError` is raised.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import TypeAlias

from morsedb.algebra.betti_table import BettiTable, check_characteristic
from morsedb.algebra.bits import Order, cell_of
from morsedb.algebra.cells import cell_space
from morsedb.algebra.ideal import Ideal
from morsedb.algebra.lattice import Lattice
from morsedb.api import answers
from morsedb.api.answers import Answer, CellResult, MatchingResult, Monomials, Orders
from morsedb.budget import Budget
from morsedb.errors import EXHAUSTION, InputError
from morsedb.formats.reading import read_ideal
from morsedb.formats.reading.orders import read_generators, read_order
from morsedb.morse import decide as deciding
from morsedb.morse.kinds import Kind, kind_named
from morsedb.morse.listing import MOST_LISTED, Listing
from morsedb.morse.properties import order_property_named, property_named
from morsedb.morse.question import Question
from morsedb.morse.search import distribution
from morsedb.morse.search.constraints import constrained

Listed: TypeAlias = str | Sequence[str]


def ideal(text: str, *, variables: str | None = None) -> Ideal:
    """Read generators, or a family member such as ``cycle:9``.

    >>> print(ideal("x2, yz", variables="x,y,z"))
    x^2, y*z
    """
    return read_ideal(text, variables).ideal


def taylor_cells(ideal: Ideal | str) -> Iterator[Monomials]:
    """All 2^n cells, smallest first.

    >>> list(taylor_cells("xy,yz"))
    [(), ('x*y',), ('y*z',), ('x*y', 'y*z')]
    """
    texts = _ideal(ideal).generator_texts
    return (cell for size in range(len(texts) + 1) for cell in combinations(texts, size))


def cell(ideal: Ideal | str, cell: Listed, *, order: Listed | None = None) -> CellResult:
    """A cell's lcm, bridges, smallest bridge, v_L and m_L.

    >>> cell("yz,xy,wx,wz", "wz,wx,yz").smallest_bridge
    'w*z'
    """
    ideal = _ideal(ideal)
    return answers.cell_result(ideal, _order(ideal, order), cell_of(_generators(ideal, cell)))


def matching(
    ideal: Ideal | str,
    *,
    kind: str = "barile-macchia",
    order: Listed | None = None,
    second_order: Listed | None = None,
    limit: int = MOST_LISTED,
    seconds: float = math.inf,
) -> MatchingResult:
    """One matching; edges and critical cells are listed when there are at most ``limit``.

    >>> matching("yz,xy,wx,wz", kind="lyubeznik").ranks
    (1, 4, 5, 2, 0)
    """
    ideal, chosen = _ideal(ideal), kind_named(kind)
    space = cell_space(Lattice.of(ideal), Budget(seconds))
    given = orders_for(chosen, ideal, order, second_order)
    return answers.matching_result(ideal, Listing.of(chosen, space, given, limit, limit))


def betti_table(
    ideal: Ideal | str, *, characteristic: int = 0, seconds: float = math.inf
) -> BettiTable:
    """The graded Betti numbers of R/I.

    >>> betti_table("cycle:5").totals
    (1, 5, 5, 1)
    """
    ideal = _ideal(ideal)
    return BettiTable(_question(ideal, characteristic, seconds).betti.graded(ideal, characteristic))


def multigraded_betti(
    ideal: Ideal | str, *, characteristic: int = 0, seconds: float = math.inf
) -> dict[tuple[int, str], int]:
    """The nonzero Betti numbers of R/I by homological degree and multidegree.

    >>> multigraded_betti("xy,yz,xz")[2, "x*y*z"]
    2
    """
    ideal = _ideal(ideal)
    betti = _question(ideal, characteristic, seconds).betti
    return {
        (i, ideal.text(ideal.lcm(lcm))): count
        for lcm in betti.homology
        for i, count in betti.at(lcm, characteristic).items()
    }


def decide(
    ideal: Ideal | str, property: str, *, characteristic: int = 0, seconds: float = math.inf
) -> Answer:
    """Whether an ideal has a property. Past ``seconds``, the answer's ``holds`` is None.

    >>> decide("ab,bc,cd,ad,de", "bridge-friendly").failing_sub_ideal
    ('a*b', 'b*c', 'c*d', 'a*d')
    """
    ideal = _ideal(ideal)
    try:
        question = _question(ideal, characteristic, seconds)
        return answers.answer(ideal, deciding.decide(property_named(property), question))
    except EXHAUSTION:
        return Answer(None)


def orders(
    ideal: Ideal | str,
    property: str,
    *,
    starts_with: Listed = (),
    before: Iterable[Listed] = (),
    characteristic: int = 0,
    seconds: float = math.inf,
) -> Orders:
    """The orders that have a property; ``before`` holds pairs (a, b) that must have a < b.

    >>> orders("cycle:6", "bridge-friendly").count
    240
    """
    ideal = _ideal(ideal)
    prefix, pairs = constraints(ideal, starts_with, before)
    question = _question(ideal, characteristic, seconds)
    diagram = order_property_named(property).diagram(question)
    return Orders(ideal, constrained(diagram, prefix, pairs, question.budget))


def rank_distribution(
    ideal: Ideal | str, *, seconds: float = math.inf
) -> dict[tuple[int, ...], tuple[int, Monomials]]:
    """For each Barile-Macchia rank vector, how many orders give it, and one of them.

    >>> {ranks: count for ranks, (count, _) in rank_distribution("cycle:6").items()}
    {(1, 6, 9, 6, 2, 0, 0): 624, (1, 6, 9, 6, 3, 1, 0): 96}
    """
    ideal = _ideal(ideal)
    shares = distribution.rank_distribution(_question(ideal, 0, seconds).space)
    return {ranks: (n, answers.named(ideal, order)) for ranks, (n, order) in shares.items()}


def orders_for(
    kind: Kind, ideal: Ideal, order: Listed | None, second_order: Listed | None
) -> tuple[Order, ...]:
    """The first order defaults to the generators as given, and the second to the first."""
    first = _order(ideal, order)
    if second_order is None:
        return (first,) * kind.orders
    if kind.orders == 1:
        raise InputError(f"a {kind.title} matching takes one order; a trimmed one takes a second")
    return first, _order(ideal, second_order)


def constraints(
    ideal: Ideal, starts_with: Listed, before: Iterable[Listed]
) -> tuple[Sequence[int], list[tuple[int, int]]]:
    pairs = []
    for pair in before:
        match _generators(ideal, pair):
            case (a, b):
                pairs.append((a, b))
            case _:
                raise InputError(f"'before' takes two generators, as in xy,yz, not {pair!r}")
    return _generators(ideal, starts_with), pairs


def _ideal(given: Ideal | str) -> Ideal:
    return ideal(given) if isinstance(given, str) else given


def _text(listed: Listed) -> str:
    return listed if isinstance(listed, str) else ", ".join(listed)


def _generators(ideal: Ideal, listed: Listed) -> Sequence[int]:
    return read_generators(_text(listed), ideal) if listed else ()


def _order(ideal: Ideal, order: Listed | None) -> Order:
    return tuple(range(len(ideal))) if order is None else read_order(_text(order), ideal)


def _question(ideal: Ideal, characteristic: int, seconds: float) -> Question:
    return Question(Lattice.of(ideal), check_characteristic(characteristic), Budget(seconds))
