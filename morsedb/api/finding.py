"""Searches from Python: filters as keywords, and the ideals that pass them."""

from collections.abc import Iterable, Iterator, Mapping
from difflib import get_close_matches
from numbers import Integral
from typing import TYPE_CHECKING, Any

from morsedb.api.catalog_ideal import CatalogIdeal
from morsedb.api.gallery import gallery
from morsedb.api.given import ideal_of
from morsedb.api.pictures import Picture
from morsedb.api.rows import Rows
from morsedb.api.session import Session
from morsedb.errors import InputError
from morsedb.formats.writing.tables import csv_lines
from morsedb.formats.writing.words import verdict_word
from morsedb.morse.properties import PROPERTIES
from morsedb.store import queries
from morsedb.store.coverage import beyond, completeness
from morsedb.store.filters import FILTERS, Filter, Query
from morsedb.store.labels import LABEL
from morsedb.store.queries import Summary

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = ["FILTERS", "LABEL", "Filter", "Found", "Summary", "filter_texts"]


def filter_texts(keywords: Mapping[str, Any]) -> dict[str, list[str]]:
    """Write keyword arguments as the texts that each filter reads.

    >>> filter_texts({"is_": "scarf", "generators": range(4, 7), "squarefree": True})
    {'is': ['scarf'], 'generators': ['4..6'], 'squarefree': ['yes']}
    """
    names = [each.name for each in FILTERS]
    texts: dict[str, list[str]] = {}
    for keyword, value in keywords.items():
        if (name := keyword.rstrip("_").replace("_", "-")) not in names:
            near = get_close_matches(name, names, n=1)
            advice = f"did you mean {near[0]}?" if near else f"choose from {', '.join(names)}"
            raise InputError(f"{keyword!r} is not a filter; {advice}")
        values = list(value) if isinstance(value, list | tuple | set) else [value]
        if len(values) > 1 and all(isinstance(each, Integral) for each in values):
            raise InputError(f"no ideal passes {name} for each of {value}; a range is '4..6'")
        if given := [_text(each) for each in values if each is not None]:
            texts.setdefault(name, []).extend(given)
    return texts


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return verdict_word(value)
    if isinstance(value, range) and value.step == 1:
        return f"{value.start}..{value.stop - 1}"
    return str(value if isinstance(value, str | Integral) else ideal_of(value))


class Found(list[CatalogIdeal]):
    """The ideals that pass a search, fewest generators first."""

    summaries: list[Summary]
    """For each of them, its name, generators, Betti numbers and verdicts."""
    total: int
    """How many pass, whatever the limit."""
    unknown: int
    """How many fail no filter, but are left out because something asked about is unknown."""
    complete: list[str]
    """What the census proves about the search, each as a sentence."""
    beyond: list[str]
    """Where the search goes past the census, so that finding nothing proves nothing."""
    notices: list[str]
    """Filters that may not mean what was intended, such as a tag that does not exist."""

    def __init__(
        self, session: Session, filters: Mapping[str, Any], p: int, limit: int | None, offset: int
    ) -> None:
        texts = filter_texts(filters)
        if min(limit or 0, offset) < 0:
            raise InputError("a limit or an offset cannot be negative")
        with session.reading() as connection:
            query = Query(connection, texts, p)
            self.total, self.unknown = queries.tally(connection, query)
            self.complete = list(completeness(connection, query))
            self.beyond, self.notices = list(beyond(connection, query)), query.notices
            self.summaries = queries.summaries(connection, query, limit, offset)
        super().__init__(CatalogIdeal(session, each.label) for each in self.summaries)

    @property
    def rows(self) -> Rows:
        """A row for each ideal, with a column for each property."""
        return Rows(_columns(), (_row(each, each.holds.values()) for each in self.summaries))

    def records(self) -> list[dict[str, Any]]:
        """Give the summaries as ``find`` prints them in JSON."""
        keys = ["properties" if field == "holds" else field for field in Summary._fields]
        return [
            dict(zip(keys, each, strict=True))
            | {
                "variables": each.variables.split(", "),
                "generators": each.generators.split(", "),
                "betti": each.betti and [int(total) for total in each.betti.split()],
                "properties": {name: {"holds": holds} for name, holds in each.holds.items()},
            }
            for each in self.summaries
        ]

    def csv_lines(self) -> Iterator[str]:
        """Give the rows as ``find`` prints them in CSV, where an unknown is spelled out."""
        rows = (_row(each, map(verdict_word, each.holds.values())) for each in self.summaries)
        return csv_lines(_columns(), rows)

    def gallery(self) -> Picture:
        """Draw the graphs of the edge ideals side by side, each graph once."""
        return gallery(self.summaries)

    def to_pandas(self) -> "DataFrame":
        """Make a DataFrame of the rows."""
        return self.rows.to_pandas()

    def _repr_html_(self) -> str:
        return self.rows._repr_html_()


_VERDICTS = Summary._fields.index("holds")


def _columns() -> list[str]:
    return [*Summary._fields[:_VERDICTS], *PROPERTIES, *Summary._fields[_VERDICTS + 1 :]]


def _row(summary: Summary, verdicts: Iterable[object]) -> tuple[object, ...]:
    return *summary[:_VERDICTS], *verdicts, *summary[_VERDICTS + 1 :]
