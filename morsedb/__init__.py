"""A catalog of Morse resolutions of monomial ideals.

The names in ``__all__`` are the public interface; the subpackages may change in any release.
"""

from morsedb.algebra.betti_table import BettiTable
from morsedb.algebra.ideal import Ideal
from morsedb.api.answers import Answer, CellResult, MatchingResult, Orders
from morsedb.api.functions import (
    betti_table,
    cell,
    decide,
    ideal,
    matching,
    multigraded_betti,
    orders,
    rank_distribution,
    taylor_cells,
)
from morsedb.errors import InputError, MorsedbError, OutOfBudgetError
from morsedb.version import __version__ as __version__

__all__ = [
    "Answer",
    "BettiTable",
    "CellResult",
    "Ideal",
    "InputError",
    "MatchingResult",
    "MorsedbError",
    "Orders",
    "OutOfBudgetError",
    "betti_table",
    "cell",
    "decide",
    "ideal",
    "matching",
    "multigraded_betti",
    "orders",
    "rank_distribution",
    "taylor_cells",
]
