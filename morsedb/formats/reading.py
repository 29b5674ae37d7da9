"""The one reader of ideals: typed generators and family members."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from morsedb.algebra import graphs
from morsedb.algebra.families import Origin
from morsedb.algebra.ideal import Ideal
from morsedb.formats.generators import read_typed


@dataclass(frozen=True)
class Entry:
    ideal: Ideal
    notices: tuple[str, ...] = ()
    name: str | None = None
    origin: Origin | None = None


def is_family(text: str) -> bool:
    return bool(re.fullmatch(r"(cycle|path|complete):[0-9]{1,2}", text))


def read_ideal(text: str, variables: str | None = None) -> Entry:
    if is_family(text):
        name, size = text.split(":")
        graph = getattr(graphs, name)(int(size))
        return Entry(graphs.edge_ideal(graph), origin=Origin(name, text, graph))
    return Entry(*read_typed(text, variables))


def read_entries(text: str, variables: str | None = None) -> Iterator[Entry]:
    yield read_ideal(text, variables)
