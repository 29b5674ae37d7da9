"""What a catalog has found that is worth a front page, read from it anew whenever it changes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from morsedb.api.finding import Found
from morsedb.api.gallery import distinct_graphs
from morsedb.morse.properties import PROPERTIES
from morsedb.store.coverage import Coverage
from morsedb.store.queries import Summary
from morsedb.store.records import Note

COUNTEREXAMPLES = "counterexamples"
"""The collection whose ideals answer published questions."""

_MOST_SHOWN = 12


class Example(NamedTuple):
    summary: Summary
    note: Note | None


class Settled(NamedTuple):
    """A collection that holds a whole class of ideals, and the properties that they all have."""

    collection: Coverage
    scope: str
    always: list[str]
    rarest: str | None
    """The property that fewest fail, among those that some do."""
    failures: int


class Obstructions(NamedTuple):
    """The smallest connected graphs that fail a property while no proper induced subgraph does."""

    graphs: list[Summary]
    are_more: bool


@dataclass(frozen=True)
class Highlights:
    counterexamples: list[Example]
    settled: list[Settled]
    obstructions: dict[str, Obstructions]
    """For each property that has some."""


def highlights(find: Callable[..., Found], collections: list[Coverage]) -> Highlights:
    has_examples = any(each.name == COUNTEREXAMPLES for each in collections)
    inherited = (name for name, each in PROPERTIES.items() if each.passes_to_sub_ideals)
    return Highlights(
        _examples(find(collection=COUNTEREXAMPLES, limit=_MOST_SHOWN)) if has_examples else [],
        [_settled(find, each) for each in collections if each.complete_for],
        {name: found for name in inherited if (found := _obstructions(find, name)).graphs},
    )


def _examples(found: Found) -> list[Example]:
    return list(map(Example, found.summaries, (next(iter(each.notes), None) for each in found)))


def _settled(find: Callable[..., Found], whole: Coverage) -> Settled:
    always = [name for name, counts in whole.verdicts.items() if counts.yes == whole.ideals]
    failed = ((counts.no, name) for name, counts in whole.verdicts.items() if counts.no)
    failures, rarest = min(failed, default=(0, None))
    if find(collection=whole.name, is_=[*always, rarest], limit=0).on_trust:
        return Settled(whole, whole.complete_for[0], [], None, 0)
    return Settled(whole, whole.complete_for[0], always, rarest, failures)


def _obstructions(find: Callable[..., Found], name: str) -> Obstructions:
    # A graph may be stored several times, with its vertices numbered otherwise.
    found = find(obstruction=name, class_="connected", sort="vertices", limit=5 * _MOST_SHOWN)
    graphs = [each for each, _ in distinct_graphs(found.summaries)]
    return Obstructions(graphs[:_MOST_SHOWN], len(graphs) > _MOST_SHOWN or found.total > len(found))
