"""The graph of an edge ideal, with its edges numbered by an order."""

from itertools import combinations

from morsedb.algebra.bits import Order
from morsedb.algebra.ideal import Ideal
from morsedb.errors import InputError
from morsedb.families.graphs import is_edge_ideal
from morsedb.formats.pictures.graph_layouts import (
    MAX_EDGES,
    ZERO,
    Edges,
    Layout,
    corners,
    count_crossings,
    distance,
    layouts,
    least_clearance,
)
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

_RADIUS = 14
_NUMBER_SIZE = 15
_MIN_WIDTH = 280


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


def _framed(scene: Scene, points: Layout, widest: float) -> Layout:
    """Size the scene, and move the points into it."""
    low, high = corners(points)
    scene.width = max(_MIN_WIDTH, (high - low).real + widest + 2 * MARGIN)
    scene.height = (high - low).imag + 2 * (_RADIUS + MARGIN)
    return [p - (low + high) / 2 + complex(scene.width, scene.height) / 2 for p in points]


def _best_layout(size: int, edges: Edges, widest: float) -> Layout:
    """Enlarge each layout until its vertices have room, and weigh crossings against extent."""
    choices = []
    for layout in layouts(size, edges):
        crossings = count_crossings(layout, edges)
        nearest = min(abs(p - q) for p, q in combinations(layout, 2))
        if nearest < ZERO or (clearance := least_clearance(layout, edges)) < ZERO:
            continue
        # Crossings crowd the edges' numbers, so they call for more room.
        scale = max((widest + 48 + 12 * crossings**0.5) / nearest, (widest / 2 + 16) / clearance)
        low, high = corners(layout)
        extent = scale * max((high - low).real, (high - low).imag)
        if extent + widest + 2 * MARGIN <= MAX_WIDTH:
            choices.append((round((crossings + 2) * extent), [scale * p for p in layout]))
            if not crossings:
                break
    if not choices:
        raise TooLargeToDrawError("its vertices do not fit on a page")
    return min(choices, key=lambda choice: choice[0])[1]


def _number_spots(points: Layout, edges: Edges) -> Layout:
    """For each edge, the spot nearest its middle that is clear of other edges and numbers."""
    spots: Layout = []
    segments = [(points[u], points[v]) for u, v in edges]
    for start, end in segments:
        others = [segment for segment in segments if segment != (start, end)]
        best = -1.0, start
        for step in sorted(range(-7, 8), key=abs):
            spot = start + (0.5 + step / 24) * (end - start)
            room = min(
                [distance(spot, *other) for other in others] + [abs(spot - s) / 2 for s in spots],
                default=_NUMBER_SIZE,
            )
            best = max(best, (room, spot), key=lambda choice: choice[0])
            if room >= 0.7 * _NUMBER_SIZE:
                break
        spots.append(best[1])
    return spots
