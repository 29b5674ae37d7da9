"""What an ideal's row says about its degree and its graph, so that searches need no mathematics."""

from typing import Any

from morsedb.algebra.ideal import Ideal
from morsedb.families.classes import CLASSES, classes_of
from morsedb.families.graph6 import to_graph6
from morsedb.families.graphs import Graph, graph_of
from morsedb.families.names import graph_name


def shape_columns(ideal: Ideal) -> dict[str, Any]:
    """The degree of an equigenerated ideal, and the graph of an edge ideal, however entered."""
    degrees = set(map(sum, ideal.generators))
    degree = degrees.pop() if len(degrees) == 1 else None
    return {"degree": degree} | graph_columns(graph_of(ideal))


def graph_columns(graph: Graph | None) -> dict[str, str | None]:
    if graph is None:
        return dict.fromkeys(["graph6", "graph_name", "graph_classes"])
    return {
        "graph6": to_graph6(graph.without_isolated_vertices()),
        "graph_name": graph_name(graph),
        "graph_classes": " ".join(classes_of(graph)),
    }


def in_class(name: str, ideal: str) -> str:
    """Write the SQL for whether a row's graph is in one of `CLASSES`; null if it has no graph."""
    assert name in CLASSES
    return f"(instr(' ' || {ideal}.graph_classes || ' ', ' {name} ') > 0)"


_CLASS_COLUMNS = (f"{in_class(name, 'i')} AS {name.replace('-', '_')}" for name in CLASSES)
VIEW = f"""SELECT i.label, i.graph_name AS name, i.graph6, i.variable_count AS vertices,
    i.generator_count AS edges, {", ".join(_CLASS_COLUMNS)}
FROM ideal i WHERE i.graph6 IS NOT NULL"""
