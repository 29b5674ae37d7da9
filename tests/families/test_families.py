from itertools import combinations, pairwise, permutations

import igraph
import pytest

from morsedb.errors import InputError
from morsedb.families import graphs
from morsedb.families.enumeration import connected_graphs
from morsedb.families.graph6 import from_graph6, to_graph6
from morsedb.families.registry import FAMILIES
from morsedb.formats.reading import read_entries, read_ideal
from morsedb.formats.reading.members import select


def supports(ideal):
    return {frozenset(v for v, e in enumerate(generator) if e) for generator in ideal.generators}


def minimal(sets):
    sets = set(map(frozenset, sets))
    return {s for s in sets if not any(t < s for t in sets)}


@pytest.mark.parametrize(
    ("text", "generators"),
    [
        ("cycle:4", "x1*x2, x2*x3, x3*x4, x1*x4"),
        (" Path: 3 ", "x1*x2, x2*x3"),
        ("star:4", "x1*x2, x1*x3, x1*x4"),
        ("wheel:4", "x1*x2, x2*x3, x1*x3, x1*x4, x2*x4, x3*x4"),
        ("complete:4", "x1*x2, x1*x3, x1*x4, x2*x3, x2*x4, x3*x4"),
        ("bipartite:2,2", "x1*x3, x1*x4, x2*x3, x2*x4"),
        ("graph6:DQc", "x1*x3, x1*x5, x2*x4, x4*x5"),
        ("cover:edges:a-b,b-c", "a*c, b"),
        ("neighbourhood:star:3", "x1*x2, x1*x3"),
        ("power:2:path:3", "x1^2*x2^2, x1*x2^2*x3, x2^2*x3^2"),
        ("power:2:a,b", "a^2, a*b, b^2"),
    ],
)
def test_member(text, generators):
    assert str(read_ideal(text).ideal) == generators


@pytest.mark.parametrize(
    "text",
    [
        *(family.example for family in FAMILIES),
        "power:1..2:cover:trees:3..5",
        "tpath:2..3:bipartite:1..2,2..3",
        "power:2:QQ[y,x,w]; x2,xy",
        "power:2:lattices:3:2..4",
    ],
)
def test_each_member_is_named_by_its_origin(text):
    entries = list(read_entries(text))
    assert entries
    for entry in entries:
        assert entry.origin.family == text.partition(":")[0]
        again = read_ideal(entry.origin.member)
        assert (again.ideal, again.origin.graph) == (entry.ideal, entry.origin.graph)


def test_ranges_multiply():
    members = [entry.origin.member for entry in read_entries("power:2..3:cycle:3..4")]
    assert members == ["power:2:cycle:3", "power:3:cycle:3", "power:2:cycle:4", "power:3:cycle:4"]


@pytest.mark.parametrize("graph", connected_graphs(5))
def test_ideals_of_a_graph_follow_their_definitions(graph):
    edges = set(map(frozenset, graph.edges))
    subsets = [set(s) for size in range(6) for s in combinations(range(5), size)]
    covers = (s for s in subsets if all(s & edge for edge in edges))
    closed = ({u for edge in edges if v in edge for u in edge} for v in range(5))
    paths = (p for p in permutations(range(5), 3) if edges >= set(map(frozenset, pairwise(p))))
    assert supports(graphs.cover_ideal(graph)) == minimal(covers)
    assert supports(graphs.neighborhood_ideal(graph)) == minimal(closed)
    assert supports(graphs.path_ideal(graph, 3)) == minimal(paths)


@pytest.mark.parametrize("size", [2, 62, 63, 200])
def test_graph6_reads_back(size):
    assert from_graph6(to_graph6(graphs.path(size))) == graphs.path(size)


def test_random_ideals_have_the_size_asked_for_and_reach_every_monomial():
    ideals = [entry.ideal for entry in read_entries("random:4,3,3:1..30")]
    assert {len(set(ideal.generators)) for ideal in ideals} == {4}
    assert {m for ideal in ideals for m in ideal.generators} == set(
        read_ideal("(x,y,z)^3").ideal.generators
    )
    assert len(supports(read_ideal("random-squarefree:10,5,3:7").ideal)) == 10


def test_random_graphs_are_connected():
    for entry in read_entries("random-graph:9,10:1..30"):
        assert len(entry.ideal) == 10
        assert igraph.Graph(9, entry.origin.graph.edges).is_connected()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("cycle:3..5", "morsedb add"),
        ("cover:trees:5", "morsedb add"),
        ("cycle:2", "N must be at least 3"),
        ("cycle:5..3", "is empty"),
        ("cycle:3,4", "write cycle:N"),
        ("lattices:4,5", "write lattices:N"),
        ("lattices:4:51", "limit of 50"),
        ("lattices:7", "limit of 6"),
        ("graphs:9", "nauty-geng"),
        ("graph6:F?Bv", "cut or damaged"),
        ("sparse6::AA", "loop"),
        ("cover:xy,yzw", "needs a graph"),
        ("cover:lattices:3:4", "needs a graph"),
        ("cover:power:2:cycle:3", "needs a graph"),
        ("tpath:4:star:5", "zero ideal"),
        ("random:4,2,2:1", "only 3 such monomials"),
        ("random-graph:5,3:1", "4 to 10 edges"),
        ("cover:cycle:2000", "limit of"),
        ("tpath:30:complete:60", "limit of"),
        ("power:9999:cycle:4", "limit of"),
    ],
)
def test_refusal(text, cause):
    with pytest.raises(InputError, match=cause):
        read_ideal(text)


@pytest.mark.parametrize(
    "text", ["cycle:3..1000000000", "cycle:3..2000", "complete:3..100", "random:3,3,3:1..999999999"]
)
def test_a_range_is_refused_before_its_first_member(text):
    with pytest.raises(InputError, match="limit of"):
        read_entries(text)


def test_a_range_of_powers_is_refused_before_its_first_member():
    with pytest.raises(InputError, match="limit of"):
        next(read_entries("power:2..9999:cycle:4"))


@pytest.mark.parametrize(
    "text", ["bipartite:1..2,2..4", "graphs:2..4", "lattices:3..4:2..3", "tpath:1..2:trees:3..5"]
)
def test_a_range_can_be_entered_at_any_place(text):
    entries, selection = list(read_entries(text)), select(text)
    assert selection.count == len({entry.origin.member for entry in entries})
    assert list(selection.between(2, 10**9)) == entries[2:]


def test_a_range_too_long_to_store_can_be_streamed():
    selection = select(f"power:2..3:random:3,3,3:0..{2**64 - 1}")
    assert selection.count == 2**65
    assert selection[2**65 - 1] == read_ideal(f"power:3:random:3,3,3:{2**64 - 1}")
