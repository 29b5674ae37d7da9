"""Pictures of an ideal. `draw` lays a view out as a scene, and a writer turns that into text."""

from morsedb.formats.pictures.svg import svg
from morsedb.formats.pictures.tikz import tikz
from morsedb.formats.pictures.views import VIEWS, draw

WRITERS = {"svg": svg, "tikz": tikz}

__all__ = ["VIEWS", "WRITERS", "draw", "svg", "tikz"]
