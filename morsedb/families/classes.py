"""The classes of graphs that a search can ask for."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from morsedb.algebra.bits import members
from morsedb.families.graphs import Graph, adjacent


class GraphClass(NamedTuple):
    definition: str
    contains: Callable[[Graph], bool]


def _is_connected(graph: Graph) -> bool:
    return len(graph.components()) == 1


def _is_forest(graph: Graph) -> bool:
    return len(graph.edges) == graph.size - len(graph.components())


def _is_bipartite(graph: Graph) -> bool:
    """An odd cycle has an edge whose ends are equally far from any vertex of their component."""
    neighbours, unseen = graph.neighbours, (1 << graph.size) - 1
    while unseen:
        layer = unseen & -unseen
        while layer:
            unseen ^= layer
            beyond = adjacent(neighbours, layer)
            if beyond & layer:
                return False
            layer = beyond & unseen
    return True


def _is_chordal(neighbours: Sequence[int]) -> bool:
    """In a lexicographic breadth-first search, each vertex's earlier neighbours must be a clique.

    By induction it is enough that the latest of them is joined to the rest (Rose, Tarjan and
    Lueker, *Algorithmic aspects of vertex elimination on graphs*, 1976).
    """
    ties, seen = [(1 << len(neighbours)) - 1], 0
    visited: list[int] = []
    while ties:
        v = ties[0].bit_length() - 1
        if earlier := neighbours[v] & seen:
            latest = next(u for u in reversed(visited) if earlier >> u & 1)
            if earlier & ~neighbours[latest] != 1 << latest:
                return False
        visited.append(v)
        seen |= 1 << v
        near, far = neighbours[v] & ~seen, ~(neighbours[v] | seen)
        ties = [part for tie in ties for part in (tie & near, tie & far) if part]
    return True


def _non_neighbours(graph: Graph) -> list[int]:
    everything = (1 << graph.size) - 1
    return [everything ^ around ^ 1 << v for v, around in enumerate(graph.neighbours)]


def _is_triangle_free(graph: Graph) -> bool:
    neighbours = graph.neighbours
    return not any(neighbours[u] & neighbours[v] for u, v in graph.edges)


def _is_gap_free(graph: Graph) -> bool:
    neighbours, apart = graph.neighbours, _non_neighbours(graph)
    distant = (apart[u] & apart[v] for u, v in graph.edges)
    return not any(adjacent(neighbours, vertices) & vertices for vertices in distant)


def _is_claw_free(graph: Graph) -> bool:
    apart = _non_neighbours(graph)
    return not any(
        around & apart[u] & apart[v]
        for around in graph.neighbours
        for u in members(around)
        for v in members(around & apart[u])
    )


def _is_planar(graph: Graph) -> bool:
    import rustworkx

    copy: rustworkx.PyGraph[None, None] = rustworkx.PyGraph()
    copy.extend_from_edge_list(graph.edges)
    return rustworkx.is_planar(copy)


# Catalogs store each graph's classes: one that is added here needs a migration.
# fmt: off
CLASSES = {
    "connected": GraphClass("in one piece", _is_connected),
    "tree": GraphClass("connected, with no cycle",
                       lambda graph: len(graph.edges) == graph.size - 1 and _is_connected(graph)),
    "forest": GraphClass("with no cycle", _is_forest),
    "unicyclic": GraphClass("connected, with exactly one cycle",
                            lambda graph: len(graph.edges) == graph.size and _is_connected(graph)),
    "bipartite": GraphClass("with no odd cycle", _is_bipartite),
    "chordal": GraphClass("every induced cycle is a triangle",
                          lambda graph: _is_chordal(graph.neighbours)),
    "co-chordal": GraphClass("the complement is chordal",
                             lambda graph: _is_chordal(_non_neighbours(graph))),
    "triangle-free": GraphClass("with no C3", _is_triangle_free),
    "gap-free": GraphClass("with no induced 2K2", _is_gap_free),
    "claw-free": GraphClass("with no induced K1,3", _is_claw_free),
    "regular": GraphClass("all degrees are equal", lambda graph: len(set(graph.degrees())) == 1),
    "planar": GraphClass("can be drawn with no crossing", _is_planar),
}
# fmt: on


def classes_of(graph: Graph) -> tuple[str, ...]:
    """The classes of a graph. An edge ideal does not see isolated vertices, so they are left out.

    >>> classes_of(Graph(4, ((0, 1), (2, 3))))
    ('forest', 'bipartite', 'chordal', 'triangle-free', 'claw-free', 'regular', 'planar')
    """
    graph = graph.without_isolated_vertices()
    return tuple(name for name, each in CLASSES.items() if each.contains(graph))
