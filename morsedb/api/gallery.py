"""The graphs that a search finds, as one picture."""

from collections.abc import Sequence

from morsedb.api.given import warn
from morsedb.api.pictures import Picture
from morsedb.errors import InputError
from morsedb.families.graph6 import from_graph6
from morsedb.families.graphs import Graph, are_isomorphic
from morsedb.formats.pictures.gallery import MAX_GRAPHS, gallery_scene
from morsedb.formats.writing.words import counted
from morsedb.store.queries import Summary

_LONGEST_CAPTION = 24


def gallery(summaries: Sequence[Summary]) -> Picture:
    """Draw each graph once, over its usual name, or else its ideal's name or label."""
    drawn: list[tuple[Graph, str]] = []
    # Of isomorphic copies, one with a name comes first.
    for each in sorted(summaries, key=lambda each: each.name is None):
        if each.graph6 and len(drawn) <= MAX_GRAPHS:
            graph = from_graph6(each.graph6)
            if not any(are_isomorphic(graph, other) for other, _ in drawn):
                captions = (each.graph, each.name, each.label)
                drawn.append((graph, next(c for c in captions if c and len(c) <= _LONGEST_CAPTION)))
    if not drawn:
        raise InputError("no edge ideal passes these filters, so there is no graph to draw")
    if others := sum(each.graph6 is None for each in summaries):
        warn([f"left out {counted(others, 'ideal')} with no graph: only edge ideals are drawn"])
    drawn.sort(key=lambda panel: (panel[0].size, len(panel[0].edges), panel[1]))
    return Picture(gallery_scene(drawn, f"A gallery of {counted(len(drawn), 'graph')}"))
