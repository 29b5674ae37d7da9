"""Several graphs side by side, each over its name, as papers show forbidden subgraphs."""

import math
from collections.abc import Sequence
from itertools import combinations

from morsedb.families.graphs import Graph
from morsedb.formats.pictures.graph_layouts import (
    MAX_EDGES,
    ZERO,
    Layout,
    corners,
    count_crossings,
    layouts,
    least_clearance,
)
from morsedb.formats.pictures.scene import (
    FONT_SIZE,
    MARGIN,
    SMALL_FONT_SIZE,
    Box,
    Label,
    Line,
    Math,
    Scene,
    Stroke,
    TooLargeToDrawError,
    label_width,
)
from morsedb.formats.writing.typesetting import graph_terms

MAX_GRAPHS = 100

_PANEL = complex(132, 140)
_DRAWING = complex(100, 92)
_LONGEST_STEP = 44
_DOT = 7
_FEWEST_COLUMNS = 5


def gallery_scene(graphs: Sequence[tuple[Graph, str]], title: str) -> Scene:
    """Draw each graph in a panel of its own, with its caption."""
    if len(graphs) > MAX_GRAPHS:
        raise TooLargeToDrawError(f"a gallery holds at most {MAX_GRAPHS} graphs; narrow the search")
    columns = min(len(graphs), max(_FEWEST_COLUMNS, math.isqrt(len(graphs))))
    rows = math.ceil(len(graphs) / columns)
    scene = Scene(title, columns * _PANEL.real + 2 * MARGIN, rows * _PANEL.imag + MARGIN)
    for place, (graph, caption) in enumerate(graphs):
        if len(graph.edges) > MAX_EDGES:
            raise TooLargeToDrawError(f"{caption} has more than {MAX_EDGES} edges to draw")
        row, column = divmod(place, columns)
        top = complex(MARGIN + (column + 0.5) * _PANEL.real, MARGIN + row * _PANEL.imag)
        _draw(scene, graph, top + 0.5j * _DRAWING.imag)
        label = _typeset(caption)
        size = FONT_SIZE if label_width(label, FONT_SIZE) < _DRAWING.real else SMALL_FONT_SIZE
        scene.write(top + 1j * (_DRAWING.imag + 20), label, size)
    return scene


def thumbnail_scene(graph: Graph, title: str) -> Scene:
    """Draw one graph as in a gallery, with no caption."""
    if len(graph.edges) > MAX_EDGES:
        raise TooLargeToDrawError(f"it has more than {MAX_EDGES} edges")
    side = _DRAWING.real + 2 * _DOT
    scene = Scene(title, side, side)
    _draw(scene, graph, complex(side, side) / 2)
    return scene


def _draw(scene: Scene, graph: Graph, centre: complex) -> None:
    points = [centre + p for p in _clearest_layout(graph)]
    scene.lines += (Line([points[u], points[v]], Stroke.PLAIN) for u, v in graph.edges)
    scene.boxes += (Box(p, _DOT * (1 + 1j), Stroke.BOLD, _DOT / 2) for p in points)


def _clearest_layout(graph: Graph) -> Layout:
    """The first with fewest crossings, among those in which no edge grazes a vertex."""
    fitted = (_fitted(layout) for layout in layouts(graph.size, graph.edges))

    def faults(points: Layout) -> tuple[float, int]:
        room = min(least_clearance(points, graph.edges), _nearest(points))
        return max(0, _DOT - room), count_crossings(points, graph.edges)

    return min(fitted, key=faults)


def _fitted(layout: Layout) -> Layout:
    """Centre a layout on 0, as large as its panel allows, though a small graph stays small."""
    low, high = corners(layout)
    extents = (high - low).real, (high - low).imag, _nearest(layout)
    bounds = _DRAWING.real, _DRAWING.imag, _LONGEST_STEP
    scale = min(most / max(extent, ZERO) for extent, most in zip(extents, bounds, strict=True))
    return [scale * (p - (low + high) / 2) for p in layout]


def _nearest(points: Layout) -> float:
    return min(abs(p - q) for p, q in combinations(points, 2))


def _typeset(caption: str) -> Label:
    """Set the numbers of C9 and K2,3 as subscripts."""
    label: list[str] = []
    for copies, name, subscript in graph_terms(caption):
        letter = Math(f"{name}_({subscript})") if subscript else name
        label += filter(None, [" + " * bool(label), copies, letter])
    return label or [caption]
