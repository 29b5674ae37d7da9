"""The graph of an edge ideal, with its edges numbered by an order."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from random import Random
from typing import TypeAlias

from morsedb.algebra.bits import Order
from morsedb.algebra.ideal import Ideal
from morsedb.errors import InputError
from morsedb.families.graphs import is_edge_ideal
from morsedb.formats.pictures.scene import (
    FONT_SIZE,
    MARGIN,
    MAX_WIDTH,
    SMALL_FONT_SIZE,
    Box,
    Line,
    Math,
    Scene,
    Stroke,
    TooLargeToDrawError,
    label_width,
)

MAX_EDGES = 36

_Edges: TypeAlias = Sequence[tuple[int, int]]
_Layout: TypeAlias = list[complex]

_RADIUS = 14
_NUMBER_SIZE = 15
_MIN_WIDTH = 280
_RANDOM_STARTS = 4
_ZERO = 1e-9


def graph_scene(ideal: Ideal, order: Order) -> Scene:
    if not is_edge_ideal(ideal):
        raise InputError(
            "only an edge ideal has a graph: each generator must be a product of two different "
            "variables; try --view cells or --view lattice"
        )
    if len(ideal) > MAX_EDGES:
        raise TooLargeToDrawError(f"it has more than {MAX_EDGES} edges")
    pairs = [text.split("*") for text in ideal.generator_texts]
    names = [name for name in ideal.variables if any(name in pair for pair in pairs)]
    edges = [(names.index(u), names.index(v)) for u, v in pairs]
    widths = [max(2 * _RADIUS, label_width([Math(name)], FONT_SIZE) + 10) for name in names]
    scene = Scene(f"The graph of {ideal}", 0, 0)
    points = _framed(scene, _best_layout(len(names), edges, max(widths)), max(widths))
    scene.lines += (Line([points[u], points[v]], Stroke.PLAIN) for u, v in edges)
    for name, point, width in zip(names, points, widths, strict=True):
        scene.boxes.append(Box(point, complex(width, 2 * _RADIUS), Stroke.BOLD, _RADIUS))
        scene.write(point - 1j, [Math(name)])
    spots = _number_spots(points, edges)
    for number, g in enumerate(order, 1):
        scene.boxes.append(Box(spots[g], _NUMBER_SIZE * (1 + 1j), None, _NUMBER_SIZE / 2))
        scene.write(spots[g], [str(number)], SMALL_FONT_SIZE + 1)
    scene.add_caption([["Edge 1 is the smallest in the order."]])
    return scene


def _framed(scene: Scene, points: _Layout, widest: float) -> _Layout:
    """Size the scene, and move the points into it."""
    low, high = _corners(points)
    scene.width = max(_MIN_WIDTH, (high - low).real + widest + 2 * MARGIN)
    scene.height = (high - low).imag + 2 * (_RADIUS + MARGIN)
    return [p - (low + high) / 2 + complex(scene.width, scene.height) / 2 for p in points]


def _corners(points: _Layout) -> tuple[complex, complex]:
    xs, ys = [p.real for p in points], [p.imag for p in points]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def _best_layout(size: int, edges: _Edges, widest: float) -> _Layout:
    """Enlarge each layout until its vertices have room, and weigh crossings against extent."""
    choices = []
    for layout in _layouts(size, edges):
        crossings = _crossings(layout, edges)
        nearest = min(abs(p - q) for p, q in combinations(layout, 2))
        if nearest < _ZERO or (clearance := _clearance(layout, edges)) < _ZERO:
            continue
        # Crossings crowd the edges' numbers, so they call for more room.
        scale = max((widest + 48 + 12 * crossings**0.5) / nearest, (widest / 2 + 16) / clearance)
        low, high = _corners(layout)
        extent = scale * max((high - low).real, (high - low).imag)
        if extent + widest + 2 * MARGIN <= MAX_WIDTH:
            choices.append((round((crossings + 2) * extent), [scale * p for p in layout]))
            if not crossings:
                break
    if not choices:
        raise TooLargeToDrawError("its vertices do not fit on a page")
    return min(choices, key=lambda choice: choice[0])[1]


def _clearance(points: _Layout, edges: _Edges) -> float:
    """How close an edge comes to a vertex that is not on it."""
    distances = (
        _distance(point, points[u], points[v])
        for u, v in edges
        for w, point in enumerate(points)
        if w not in (u, v)
    )
    return min(distances, default=math.inf)


def _layouts(size: int, edges: _Edges) -> Iterator[_Layout]:
    """Springs let go from a circle, the circle, a wheel, and springs from other fixed starts."""
    import igraph

    graph = igraph.Graph(n=size, edges=edges)
    tour = [v for component in graph.connected_components() for v in graph.dfs(component[0])[0]]

    def springs(start: _Layout) -> _Layout:
        seed = [[p.real, p.imag] for p in start]
        points = [complex(x, y) for x, y in graph.layout_kamada_kawai(seed=seed).coords]
        centre = sum(points) / size
        spread = sum((p - centre) ** 2 for p in points)
        # Lay a long graph on its side, and put the first vertex of a round one at the top.
        is_long = abs(spread) > 0.1 * sum(abs(p - centre) ** 2 for p in points)
        angle = cmath.phase(spread) / 2 if is_long else cmath.phase(1j * (points[0] - centre))
        return [(p - centre) * cmath.rect(1, -angle) for p in points]

    def circle(rim: list[int]) -> _Layout:
        turn = {v: cmath.rect(1, cmath.tau * i / len(rim)) for i, v in enumerate(rim)}
        return [-1j * turn.get(v, 0) for v in range(size)]

    yield springs(circle(tour))
    yield circle(tour)
    hub = max(tour, key=graph.degree)
    yield circle([v for v in tour if v != hub])
    random = Random(0)
    for _ in range(_RANDOM_STARTS):
        yield springs([complex(random.random(), random.random()) for _ in range(size)])


def _crossings(points: _Layout, edges: _Edges) -> int:
    sides = [
        [((p - points[u]) * (points[v] - points[u]).conjugate()).imag for p in points]
        for u, v in edges
    ]
    return sum(
        side[c] * side[d] < -_ZERO and other[a] * other[b] < -_ZERO
        for (side, (a, b)), (other, (c, d)) in combinations(zip(sides, edges, strict=True), 2)
    )


def _distance(point: complex, start: complex, end: complex) -> float:
    """From a point to a segment."""
    along = ((point - start) / (end - start)).real
    return abs(point - start - min(1, max(0, along)) * (end - start))


def _number_spots(points: _Layout, edges: _Edges) -> _Layout:
    """For each edge, the spot nearest its middle that is clear of other edges and numbers."""
    spots: _Layout = []
    segments = [(points[u], points[v]) for u, v in edges]
    for start, end in segments:
        others = [segment for segment in segments if segment != (start, end)]
        best = -1.0, start
        for step in sorted(range(-7, 8), key=abs):
            spot = start + (0.5 + step / 24) * (end - start)
            room = min(
                [_distance(spot, *other) for other in others] + [abs(spot - s) / 2 for s in spots],
                default=_NUMBER_SIZE,
            )
            best = max(best, (room, spot), key=lambda choice: choice[0])
            if room >= 0.7 * _NUMBER_SIZE:
                break
        spots.append(best[1])
    return spots
