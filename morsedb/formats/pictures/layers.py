"""Boxes in rows, joined by lines that go up: the layout of cells and of lattices."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from morsedb.formats.pictures.scene import (
    FONT_SIZE,
    LINE_HEIGHT,
    MARGIN,
    MAX_WIDTH,
    SMALL_FONT_SIZE,
    Box,
    Label,
    Line,
    Scene,
    Stroke,
    TooLargeToDrawError,
    label_width,
)

MAX_NODES = 64

_MIN_WIDTH = 580
_GAP, _ROOMY_GAP, _PADDING = 8, 36, 6
_SWEEPS = 4
_WEIGHT = {Stroke.ARROW: 20, Stroke.DASHED: 20}
"""How many crossings of ordinary lines a crossing of this one is worth."""

_Rows: TypeAlias = list[list[Hashable]]
_Pulls: TypeAlias = dict[Hashable, list[tuple[Hashable, int]]]
"""For each box or bend, its neighbours in one adjacent row, with the weights of their lines."""


class Node(NamedTuple):
    """A box in a row, counted from the bottom, with a label and perhaps a smaller one beneath."""

    row: int
    label: Label
    remark: Label
    stroke: Stroke


def layered(
    title: str, nodes: Mapping[int, Node], links: Mapping[tuple[int, int], Stroke]
) -> Scene:
    """Lay out nodes and their links (lower, upper). A link bends in each row that it skips."""
    routes = {
        (lower, upper): [
            lower,
            *((lower, upper, row) for row in range(nodes[lower].row + 1, nodes[upper].row)),
            upper,
        ]
        for lower, upper in links
    }
    rows: _Rows = [[] for _ in range(max(node.row for node in nodes.values()) + 1)]
    sizes: dict[Hashable, complex] = {key: _size(node) for key, node in nodes.items()}
    for key, node in nodes.items():
        rows[node.row].append(key)
    for (lower, _), route in routes.items():
        for row, bend in enumerate(route[1:-1], nodes[lower].row + 1):
            rows[row].append(bend)
            sizes[bend] = 0
    needed = max(sum(sizes[key].real + _GAP for key in row) for row in rows) + 2 * MARGIN
    if needed > MAX_WIDTH:
        raise TooLargeToDrawError("its widest row does not fit on a page")
    _untangle(rows, [(route, _WEIGHT.get(links[link], 1)) for link, route in routes.items()])
    scene = Scene(title, max(needed, _MIN_WIDTH), 0)
    centres = _place(scene, rows, sizes)
    for link in sorted(links, key=lambda link: links[link].value.width):
        scene.lines.append(Line(_points(routes[link], centres, sizes), links[link]))
    for key, node in nodes.items():
        _add_node(scene, node, centres[key], sizes[key])
    return scene


def _size(node: Node) -> complex:
    width = max(label_width(node.label, FONT_SIZE), label_width(node.remark, SMALL_FONT_SIZE))
    height = LINE_HEIGHT * (FONT_SIZE + SMALL_FONT_SIZE * bool(node.remark))
    return complex(max(width, FONT_SIZE) + 2 * _PADDING, height + _PADDING)


def _add_node(scene: Scene, node: Node, centre: complex, size: complex) -> None:
    scene.boxes.append(Box(centre, size, node.stroke))
    scene.write(centre - 0.5j * LINE_HEIGHT * SMALL_FONT_SIZE * bool(node.remark), node.label)
    if node.remark:
        scene.write(centre + 0.5j * LINE_HEIGHT * FONT_SIZE, node.remark, SMALL_FONT_SIZE)


def _place(scene: Scene, rows: _Rows, sizes: dict[Hashable, complex]) -> dict[Hashable, complex]:
    """Centre each row, from the top down, and give the scene its height."""
    centres = {}
    between = scene.width / 13
    y = float(MARGIN)
    for row in filter(None, reversed(rows)):
        filled = sum(sizes[key].real for key in row)
        gap = min(_ROOMY_GAP, (scene.width - 2 * MARGIN - filled) / len(row))
        height = max(sizes[key].imag for key in row)
        x = (scene.width - filled - gap * (len(row) - 1)) / 2
        for key in row:
            # Every box in a row is as tall as the tallest, so no line cuts a neighbour's corner.
            sizes[key] = complex(sizes[key].real, height)
            centres[key] = complex(x + sizes[key].real / 2, y + height / 2)
            x += sizes[key].real + gap
        y += height + between
    scene.height = y - between + MARGIN
    return centres


def _points(
    route: Sequence[Hashable], centres: dict[Hashable, complex], sizes: dict[Hashable, complex]
) -> list[complex]:
    """From the top of each box to the bottom of the next, leaning toward it."""
    points = []
    for lower, upper in pairwise(route):
        run = (centres[upper] - centres[lower]).real
        lean = run / (abs(run) + 150) / 2
        points.append(centres[lower] + complex(lean * sizes[lower].real, -sizes[lower].imag / 2))
        points.append(centres[upper] - complex(lean * sizes[upper].real, -sizes[upper].imag / 2))
    return points


def _untangle(rows: _Rows, routes: Sequence[tuple[Sequence[Hashable], int]]) -> None:
    """Sort each row by where its neighbours are, then swap pairs while that saves crossings."""
    below: _Pulls = {key: [] for row in rows for key in row}
    above: _Pulls = {key: [] for key in below}
    for route, weight in routes:
        for lower, upper in pairwise(route):
            below[upper].append((lower, weight))
            above[lower].append((upper, weight))
    place = {key: index - (len(row) - 1) / 2 for row in rows for index, key in enumerate(row)}

    def mean(key: Hashable, pulls: _Pulls) -> float:
        total = sum(weight for _, weight in pulls[key])
        return sum(place[k] * weight for k, weight in pulls[key]) / total if total else place[key]

    for sweep, pulls in [(rows, below), (rows[::-1], above)] * _SWEEPS:
        for row in sweep:
            row[:] = [key for _, _, key in sorted((mean(k, pulls), place[k], k) for k in row)]
            place.update((key, index - (len(row) - 1) / 2) for index, key in enumerate(row))
    for _ in range(_SWEEPS):
        if not sum(_swap_pairs(row, place, (below, above)) for row in rows):
            break


def _swap_pairs(row: list[Hashable], place: dict[Hashable, float], sides: Sequence[_Pulls]) -> int:
    swaps = 0
    for index in range(len(row) - 1):
        left, right = row[index : index + 2]
        saved = sum(
            v * w if place[a] > place[b] else -v * w
            for pulls in sides
            for a, v in pulls[left]
            for b, w in pulls[right]
            if a != b
        )
        if saved > 0:
            row[index : index + 2] = right, left
            place[left], place[right] = place[right], place[left]
            swaps += 1
    return swaps
