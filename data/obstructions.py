"""Find the minimal forbidden induced subgraphs that lie beyond the collection of graphs."""

from collections.abc import Iterator
from itertools import combinations_with_replacement

import morsedb
from morsedb.algebra.bits import members
from morsedb.families.enumeration import connected_graphs, isomorphism_class, with_vertex
from morsedb.families.graphs import Graph, disjoint_union, edge_ideal


def holds(property: str, graph: Graph) -> bool:
    answer = morsedb.decide(edge_ideal(graph), property)
    if answer.holds is None:
        raise RuntimeError(f"{property} is unknown for {graph}, so the list would not be complete")
    return answer.holds


def grown(property: str, most_vertices: int) -> Iterator[Graph]:
    """List the connected graphs that fail a property although their connected proper parts do not.

    Each connected graph is a smaller connected one with one more vertex, so only those that have
    the property need to grow.
    """
    level = [Graph(1, ())]
    good = {isomorphism_class(level[0])}

    def parts_are_good(graph: Graph) -> bool:
        everything = (1 << graph.size) - 1
        smaller = (graph.induced(everything ^ 1 << v) for v in range(graph.size - 1))
        return all(
            isomorphism_class(each) in good for each in smaller if len(each.components()) == 1
        )

    for size in range(1, most_vertices):
        larger = (with_vertex(each, members(s)) for each in level for s in range(1, 1 << size))
        candidates = {isomorphism_class(each): each for each in filter(parts_are_good, larger)}
        level = []
        for key, graph in candidates.items():
            if holds(property, graph):
                good.add(key)
                level.append(graph)
            else:
                yield graph


def disconnected(most_vertices: int) -> Iterator[Graph]:
    """List the graphs with several components, none of which is a single vertex."""
    parts = [each for size in range(2, most_vertices - 1) for each in connected_graphs(size)]
    for count in range(2, most_vertices // 2 + 1):
        small = [each for each in parts if each.size <= most_vertices - 2 * (count - 1)]
        for chosen in combinations_with_replacement(small, count):
            if sum(each.size for each in chosen) <= most_vertices:
                yield disjoint_union(chosen)
