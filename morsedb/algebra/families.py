"""Named families of ideals."""

from dataclasses import dataclass

from morsedb.algebra.graphs import Graph


@dataclass(frozen=True)
class Origin:
    """Where an ideal comes from: its family, the text that names it alone, and its graph."""

    family: str
    member: str
    graph: Graph | None
