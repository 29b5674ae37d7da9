"""Places for the vertices of a graph, and measures of how well they read."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from random import Random
from typing import TypeAlias

Edges: TypeAlias = Sequence[tuple[int, int]]
Layout: TypeAlias = list[complex]

MAX_EDGES = 36
ZERO = 1e-9
_RANDOM_STARTS = 4


def layouts(size: int, edges: Edges) -> Iterator[Layout]:
    """Springs let go from a circle, the circle, a wheel, and springs from other fixed starts."""
    import igraph

    graph = igraph.Graph(n=size, edges=edges)
    tour = [v for component in graph.connected_components() for v in graph.dfs(component[0])[0]]

    def springs(start: Layout) -> Layout:
        seed = [[p.real, p.imag] for p in start]
        points = [complex(x, y) for x, y in graph.layout_kamada_kawai(seed=seed).coords]
        centre = sum(points) / size
        spread = sum((p - centre) ** 2 for p in points)
        # Lay a long graph on its side, and put the first vertex of a round one at the top.
        is_long = abs(spread) > 0.1 * sum(abs(p - centre) ** 2 for p in points)
        angle = cmath.phase(spread) / 2 if is_long else cmath.phase(1j * (points[0] - centre))
        return [(p - centre) * cmath.rect(1, -angle) for p in points]

    def circle(rim: list[int]) -> Layout:
        turn = {v: cmath.rect(1, cmath.tau * i / len(rim)) for i, v in enumerate(rim)}
        return [-1j * turn.get(v, 0) for v in range(size)]

    yield springs(circle(tour))
    yield circle(tour)
    hub = max(tour, key=graph.degree)
    yield circle([v for v in tour if v != hub])
    random = Random(0)
    for _ in range(_RANDOM_STARTS):
        yield springs([complex(random.random(), random.random()) for _ in range(size)])


def count_crossings(points: Layout, edges: Edges) -> int:
    sides = [
        [((p - points[u]) * (points[v] - points[u]).conjugate()).imag for p in points]
        for u, v in edges
    ]
    return sum(
        side[c] * side[d] < -ZERO and other[a] * other[b] < -ZERO
        for (side, (a, b)), (other, (c, d)) in combinations(zip(sides, edges, strict=True), 2)
    )


def least_clearance(points: Layout, edges: Edges) -> float:
    """How close an edge comes to a vertex that is not on it."""
    distances = (
        distance(point, points[u], points[v])
        for u, v in edges
        for w, point in enumerate(points)
        if w not in (u, v)
    )
    return min(distances, default=math.inf)


def corners(points: Layout) -> tuple[complex, complex]:
    xs, ys = [p.real for p in points], [p.imag for p in points]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def distance(point: complex, start: complex, end: complex) -> float:
    """From a point to a segment."""
    along = ((point - start) / (end - start)).real
    return abs(point - start - min(1, max(0, along)) * (end - start))
